#include "ext/extension/query/length_trial.h"

#include "ext/extension/host/values.h"

namespace legacy::ext {

void LengthTrial::set_result(sqlite3_context* context, size_t column, Value value, bool may_lend) {
  collect_loans(true);
  const bool lends = may_lend && value.is_c_string();
  if (lends) {
    const std::string_view text = value.bytes();
    loans_.push_back({column, TextSlots(1, text.size() + 1)});
    char* const copy = loans_.back().slot.first();
    text.copy(copy, text.size());
    TextSlots::lend(context, Value::of_text({copy, text.size()}));
    ++counts_[column].lent;
  } else {
    ext::set_result(context, value);
  }
  collect_loans(!lends && value.kind() >= Value::Kind::text);
}

void LengthTrial::collect_loans(bool were_costly) {
  const auto is_back = [](const Loan& loan) { return !loan.slot.is_lent(); };
  for (const Loan& loan : loans_) {
    counts_[loan.column].costly += were_costly && is_back(loan) ? 1 : 0;
  }
  std::erase_if(loans_, is_back);
}

// One costly loan undoes the gain of about ten others.
bool LengthTrial::favours_lengths(size_t column) const {
  return counts_[column].costly * 10 < counts_[column].lent;
}

}  // namespace legacy::ext
