#pragma once

#include <optional>
#include <string>
#include <vector>

#include "decoders/formats/dbf/index/collation.h"
#include "decoders/formats/dbf/index/expression.h"
#include "decoders/formats/dbf/index/index_file.h"

namespace legacy::dbf {

enum class Program : uint8_t { foxpro, clipper, harbour };

inline constexpr Remedy kByProgram{
    "program=",
    "; program=foxpro, clipper or harbour says whose the indexes are, if that sorts by bytes and, "
    "unless it is FoxPro, changes the case of ASCII letters only"};

// What the keys of one table depend on. The header must outlive it.
struct KeyScope {
  KeyScope(const Header& table_header, EncodingChoice choice,
           const std::vector<std::string>& long_names, std::optional<Program> given_program);

  const Header& header;
  bool encoding_is_named;
  const Encoding& encoding;
  FieldNames names;
  LetterCases cases;
  std::optional<Program> program;  // as the user has said
};

// A program sizes the keys of a new tag by that of a blank record. Before any collation.
size_t length_of_blank_key(Expression& key, const KeyScope& scope, Habits habits);

// A bit for each of a tag's habits.
using HabitMask = uint16_t;

// Turns records into a tag's entries. As no file says which program wrote it, this starts with all
// the habits that the program may have, and the stored keys then rule some out.
class TagKeys {
 public:
  // Throws Fault::unsupported. Sets the tag's padding; both arguments must outlive it.
  TagKeys(Tag& tag, const KeyScope& scope);

  const Tag& tag() const { return tag_; }
  const Expression& key() const { return key_; }
  const std::optional<Expression>& condition() const { return condition_; }
  bool is_text() const { return key_.type() == OperandType::text; }

  const KeyScope& scope() const { return scope_; }
  bool changes_case() const { return key_.depends_on().national_case; }
  bool is_open_to_doubt() const {
    return key_.is_open_to_doubt() || (condition_ && condition_->is_open_to_doubt());
  }
  // True if a program would give a new tag on this table keys of the stored length.
  bool has_fitting_length() const { return has_fitting_length_; }
  // True if it is certain that none would.
  bool has_wrong_length() const { return !has_fitting_length_ && is_length_certain_; }
  // Null unless only its stored keys can show that it is read rightly: then why.
  const char* why_unproven() const;

  // The likeliest first.
  const std::vector<Habits>& habits() const { return habits_; }
  // Throws Fault::unsupported if they cannot be followed.
  void keep_habits(HabitMask mask);
  // For a tag that was verified before the table's layout changed.
  void take_habits_of(const TagKeys& earlier) { habits_ = earlier.habits_; }

  // Leaves `entry` empty if the tag leaves the record out. Returns Evaluation::doubt.
  const char* make(Habits habits, ByteView record, uint32_t number, std::string& entry);
  // By all the habits, with a doubt if they disagree.
  const char* make(ByteView record, uint32_t number, std::string& entry);

 private:
  void require_fitting_length() const;
  void allow(Program program, bool national_case);
  void list_habits();
  void prefer_habits_of_fitting_length();
  void append_fox_key(const Operand& value, Evaluation& evaluation, std::string& key) const;
  void write_clipper_key(const Operand& value, Evaluation& evaluation, std::string& key) const;

  const Tag& tag_;
  const KeyScope& scope_;
  Expression key_;
  std::optional<Expression> condition_;
  std::optional<Collation> collation_;
  std::vector<Habits> habits_;
  // So many at their start are expected. The others count only if the stored keys rule those out.
  size_t expected_ = 0;
  bool has_fitting_length_ = true;
  bool is_length_certain_ = true;
  std::string other_entry_;
};

}  // namespace legacy::dbf
