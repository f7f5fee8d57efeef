#include "decoders/formats/dbf/index/keys.h"

#include <bit>
#include <cmath>

#include "decoders/base/block.h"
#include "decoders/base/numbers.h"

namespace legacy::dbf {
namespace {

constexpr char kNotNull = '\x80';

// These would mean that the program also has a sort order or settings that are not known.
bool cannot_be_followed(Habits habits, IndexKind kind) {
  return habits.exact || (kind == IndexKind::ntx && habits.national_case);
}

struct BlankKey {
  size_t length = 0;
  bool is_certain = false;
};

BlankKey blank_key(Expression& key, const KeyScope& scope, Habits habits) {
  const Header& header = scope.header;
  std::string blank(kBlockLead + header.records.stride, ' ');
  std::fill_n(blank.data() + header.null_flags.first, header.null_flags.size(), '\0');
  for (const Field& field : header.fields) {
    if (field.form == Form::integer || field.form == Form::currency || field.form == Form::real) {
      blank.replace(field.offset, field.width, field.width, '\0');
    }
  }
  Evaluation evaluation{ByteView(blank), 0, habits, &scope.cases};
  const size_t length = key.evaluate(evaluation).text.size();
  return {length, evaluation.doubt == nullptr && !key.leaves_width_open()};
}

const char* doubt_between(Habits one, Habits other) {
  other.exact = one.exact;
  return one == other ? "it depends on the program's SET EXACT" : kProgramsDiffer;
}

}  // namespace

KeyScope::KeyScope(const Header& table_header, EncodingChoice choice,
                   const std::vector<std::string>& long_names, std::optional<Program> given_program)
    : header(table_header),
      encoding_is_named(choice.source != EncodingSource::guess &&
                        choice.source != EncodingSource::fallback),
      encoding(choice.encoding->kind() == Encoding::Kind::undecided ? choice.encoding->other()
                                                                    : *choice.encoding),
      names(header, encoding, long_names),
      cases(encoding),
      program(given_program) {}

size_t length_of_blank_key(Expression& key, const KeyScope& scope, Habits habits) {
  return blank_key(key, scope, habits).length;
}

TagKeys::TagKeys(Tag& tag, const KeyScope& scope)
    : tag_(tag), scope_(scope), key_(tag.key, scope.names) {
  if (!tag.condition.empty() &&
      condition_.emplace(tag.condition, scope.names).type() != OperandType::logical) {
    fail(Fault::unsupported, "its FOR expression is no condition");
  }
  if (is_text() && !tag.collation.empty()) {
    // Visual FoxPro reads an unmarked table in its own code page.
    collation_.emplace(tag.collation,
                       scope.encoding_is_named ? scope.encoding : *Encoding::numbered(1252));
  }
  if (key_.type() == OperandType::number && key_.uses_currency() && key_.bare_field() == nullptr) {
    fail(Fault::unsupported, "it computes with a currency");
  }
  // Harbour's marks for tags that are filled by hand are Visual FoxPro's for these two.
  if (!scope.header.is_visual_foxpro() || tag.is_harbours) {
    tag.may_be_partial = tag.may_be_partial || tag.nullable || tag.candidate;
  }
  tag.nullable = tag.nullable && !tag.is_harbours;
  tag.padding = is_text() && !collation_ ? ' ' : '\0';
  require_fitting_length();
  list_habits();
  prefer_habits_of_fitting_length();
}

const char* TagKeys::why_unproven() const {
  const bool is_foxpros = tag_.kind == IndexKind::cdx &&
                          (scope_.program ? scope_.program == Program::foxpro : !tag_.is_harbours);
  if (key_.uses_dtoc() && !is_foxpros) {
    return "DTOC() follows the program's SET DATE";
  }
  return key_.leaves_width_open() && is_text() && !has_fitting_length_
             ? "no program is known to give its key that length"
             : nullptr;
}

void TagKeys::require_fitting_length() const {
  const uint32_t bytes = tag_.key_bytes - (tag_.nullable ? 1 : 0);
  const bool is_ntx = tag_.kind == IndexKind::ntx;
  bool fits = is_text() || bytes == 8;
  if (key_.type() == OperandType::logical) {
    fits = bytes == 1;
  } else if (key_.type() == OperandType::number) {
    fits = is_ntx ? tag_.decimals < bytes : bytes == 8 || (bytes == 4 && !key_.uses_currency());
  }
  if (!fits || (is_ntx && key_.type() == OperandType::stamp)) {
    fail(Fault::unsupported, "keys of ", tag_.key_bytes, " bytes are not known for its type");
  }
}

// Habits that cannot change the result are left out, so that most tags have just one set.
void TagKeys::allow(Program program, bool national_case) {
  const Habits key = key_.depends_on();
  const Habits condition = condition_ ? condition_->depends_on() : Habits();
  for (const bool exact : {false, true}) {
    const Habits habits{tag_.kind == IndexKind::ntx ||
                            (program != Program::foxpro && (key.clipper || condition.clipper)),
                        national_case && (key.national_case || condition.national_case),
                        exact && (key.exact || condition.exact),
                        program == Program::harbour && (key.harbour || condition.harbour)};
    if (std::find(habits_.begin(), habits_.end(), habits) == habits_.end()) {
      habits_.push_back(habits);
    }
  }
}

void TagKeys::list_habits() {
  const bool is_ntx = tag_.kind == IndexKind::ntx;
  const std::optional<Program> known = scope_.program     ? scope_.program
                                       : tag_.is_harbours ? std::optional(Program::harbour)
                                                          : std::nullopt;
  if (known) {
    const bool is_fox = known == Program::foxpro && !is_ntx;
    allow(*known, is_fox);
    allow(*known, !is_fox);
    expected_ = habits_.size();
  }
  if (!is_ntx) {
    allow(Program::foxpro, true);
  }
  if (!is_ntx && scope_.header.language == 0) {
    allow(Program::foxpro, false);
  }
  if (is_ntx || !scope_.header.is_visual_foxpro()) {
    allow(Program::clipper, false);
  }
  if (is_ntx) {
    allow(Program::clipper, true);
  }
  expected_ = known ? expected_ : habits_.size();
  if (key_.depends_on().harbour) {
    allow(Program::harbour, false);
  }
}

// A program sizes its keys by a blank record's, which tells the dialects of STR apart in an empty
// table.
void TagKeys::prefer_habits_of_fitting_length() {
  if (!is_text()) {
    const Field* field = key_.bare_field();
    has_fitting_length_ = tag_.kind != IndexKind::ntx || field == nullptr ||
                          (field->form != Form::whole_number && field->form != Form::real_number) ||
                          (field->width == tag_.key_bytes && field->decimals == tag_.decimals);
    return;
  }
  std::vector<Habits> fitting;
  size_t expected = 0;
  for (size_t index = 0; index < habits_.size(); ++index) {
    const BlankKey blank = blank_key(key_, scope_, habits_[index]);
    is_length_certain_ = is_length_certain_ && blank.is_certain;
    if (blank.length * (collation_ ? 2 : 1) + (tag_.nullable ? 1 : 0) == tag_.key_bytes) {
      fitting.push_back(habits_[index]);
      expected += index < expected_ ? 1 : 0;
    }
  }
  has_fitting_length_ = !fitting.empty();
  if (has_fitting_length_) {
    habits_ = std::move(fitting);
    expected_ = expected;
  }
}

void TagKeys::keep_habits(HabitMask mask) {
  const bool is_as_expected = (mask & ((1U << expected_) - 1)) != 0;
  if (!is_as_expected && scope_.program) {
    fail(Fault::unsupported, "its keys are not those of the program that program= names");
  }
  std::vector<Habits> kept;
  for (size_t index = 0; index < (is_as_expected ? expected_ : habits_.size()); ++index) {
    if ((mask >> index & 1) != 0) {
      kept.push_back(habits_[index]);
    }
  }
  if (kept.empty() || cannot_be_followed(kept[0], tag_.kind)) {
    fail(Fault::unsupported, "its program has a national sort order, or SET EXACT ON");
  }
  // Clipper names no encoding, so a table that does is FoxPro's unless its keys say otherwise.
  const bool is_foxpros = tag_.kind == IndexKind::cdx && !tag_.is_harbours &&
                          scope_.encoding_is_named && (mask & 1) != 0;
  if (scope_.program || is_foxpros) {
    std::erase_if(kept, [first = kept[0]](Habits each) {
      return each.clipper != first.clipper || each.national_case != first.national_case;
    });
  }
  habits_ = std::move(kept);
}

void TagKeys::append_fox_key(const Operand& value, Evaluation& evaluation, std::string& key) const {
  const Field* field = key_.bare_field();
  if (collation_) {
    evaluation.doubt = collation_->append_key(value.text, key)
                           ? evaluation.doubt
                           : "a character's place in the collation is not known";
  } else if (is_text()) {
    key += value.text;
  } else if (key_.type() == OperandType::logical) {
    key += value.number != 0 ? 'T' : 'F';
  } else if (field != nullptr && field->form == Form::currency && !evaluation.habits.harbour) {
    key += be_bytes(field->in(evaluation.record).le<uint64_t>(0) ^ kSignBit);
  } else if (key_.type() == OperandType::stamp &&
             (evaluation.habits.harbour || (field != nullptr && field->form == Form::timestamp))) {
    const double millis =
        field != nullptr && value.number != 0 ? field->in(evaluation.record).le<uint32_t>(4) : 0;
    const double day =
        field != nullptr && value.number != 0 ? field->in(evaluation.record).le<uint32_t>(0) : 0;
    key += be_bytes(ordered_bits(day + millis / kMillisPerDay));
    evaluation.doubt = field != nullptr ? evaluation.doubt : "it computes with a time";
  } else if (key_.type() == OperandType::stamp) {
    key += be_bytes(ordered_bits(value.number * (1.0 / 86400)));  // dividing gives another last bit
  } else if (tag_.key_bytes - key.size() == 8) {
    key += be_bytes(ordered_bits(value.number));
  } else if (value.number >= INT32_MIN && value.number <= INT32_MAX &&
             value.number == std::trunc(value.number)) {
    key += be_bytes(static_cast<uint32_t>(value.number - INT32_MIN));
  } else {
    evaluation.doubt = "it is no integer of four bytes";
  }
}

// Negative numbers get bytes below '0' that descend as their digits ascend.
void TagKeys::write_clipper_key(const Operand& value, Evaluation& evaluation,
                                std::string& key) const {
  if (is_text()) {
    key = value.text;
  } else if (key_.type() == OperandType::logical) {
    key = value.number != 0 ? 'T' : 'F';
  } else if (key_.type() == OperandType::date) {
    write_day(value.number, key);
  } else {
    write_number(value.number, tag_.key_bytes, tag_.decimals, evaluation, key);
    const bool negative = key.find('-') != std::string::npos;
    for (char& c : key) {
      c = c == ' ' || c == '-' ? '0' : c;
      c = negative && c != '.' ? static_cast<char>(',' - (c - '0')) : c;
    }
  }
}

const char* TagKeys::make(Habits habits, ByteView record, uint32_t number, std::string& entry) {
  Evaluation evaluation{record, number, habits, &scope_.cases};
  entry.clear();
  if (condition_) {
    if (const Operand& passes = condition_->evaluate(evaluation);
        passes.is_null || passes.number == 0) {
      return evaluation.doubt;
    }
  }
  const Operand& value = key_.evaluate(evaluation);
  if (value.is_null) {
    entry.assign(tag_.key_bytes, '\0');
    evaluation.doubt = tag_.nullable && !tag_.candidate ? evaluation.doubt : "it is NULL";
  } else if (tag_.kind == IndexKind::ntx) {
    write_clipper_key(value, evaluation, entry);
  } else {
    entry.assign(tag_.nullable ? 1 : 0, kNotNull);
    append_fox_key(value, evaluation, entry);
  }
  entry.resize(tag_.key_bytes, tag_.padding);
  entry += be_bytes(number);
  return std::isfinite(value.number) ? evaluation.doubt : "it is no finite number";
}

const char* TagKeys::make(ByteView record, uint32_t number, std::string& entry) {
  const char* doubt = make(habits_[0], record, number, entry);
  for (size_t index = 1; index < habits_.size() && doubt == nullptr; ++index) {
    doubt = make(habits_[index], record, number, other_entry_);
    doubt = other_entry_ == entry ? doubt : doubt_between(habits_[0], habits_[index]);
  }
  return doubt;
}

}  // namespace legacy::dbf
