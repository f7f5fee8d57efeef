#include "ext/extension/query/length_trial.h"

#include <new>
#include <vector>

#include "ext/extension/host/values.h"

namespace legacy::ext {

struct LengthTrial::Tally {
  struct Counts {
    uint32_t lent = 0;
    uint32_t copied = 0;
  };

  std::vector<Counts> columns;
  bool is_setting_result = false;
};

// The text follows it in memory.
struct LengthTrial::Loan {
  static char* make(const std::shared_ptr<Tally>& tally, size_t column, std::string_view text) {
    Loan* const loan = new (::operator new(sizeof(Loan) + text.size() + 1)) Loan{tally, column};
    char* const copy = reinterpret_cast<char*>(loan + 1);
    copy[text.copy(copy, text.size())] = '\0';
    ++tally->columns[column].lent;
    return copy;
  }

  static void give_back(void* text) {
    Loan* const loan = static_cast<Loan*>(text) - 1;
    loan->tally->columns[loan->column].copied += loan->tally->is_setting_result ? 0 : 1;
    loan->~Loan();
    ::operator delete(loan);
  }

  std::shared_ptr<Tally> tally;
  size_t column;
};

LengthTrial::LengthTrial(size_t column_count) : tally_(std::make_shared<Tally>()) {
  tally_->columns.resize(column_count);
}

void LengthTrial::set_result(sqlite3_context* context, size_t column, Value value) {
  const std::string_view text = value.is_c_string() ? value.bytes() : "";
  char* const loan = text.empty() ? nullptr : Loan::make(tally_, column, text);
  tally_->is_setting_result = true;
  if (loan != nullptr) {
    sqlite3_result_text(context, loan, static_cast<int>(text.size()), Loan::give_back);
  } else {
    ext::set_result(context, value);
  }
  tally_->is_setting_result = false;
}

// A copy costs about as much as counting ten texts.
bool LengthTrial::favours_lengths(size_t column) const {
  const Tally::Counts counts = tally_->columns[column];
  return counts.copied * 10 < counts.lent;
}

}  // namespace legacy::ext
