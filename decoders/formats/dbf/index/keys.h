#pragma once

#include <optional>
#include <string>
#include <vector>

#include "decoders/formats/dbf/index/collation.h"
#include "decoders/formats/dbf/index/expression.h"
#include "decoders/formats/dbf/index/index_file.h"

namespace legacy::dbf {

// What the keys of one table depend on. The header must outlive it.
struct KeyScope {
  KeyScope(const Header& table_header, EncodingChoice choice,
           const std::vector<std::string>& long_names);

  const Header& header;
  bool encoding_is_named;
  const Encoding& encoding;
  FieldNames names;
  LetterCases cases;
};

// Turns records into a tag's entries. As no file says which program wrote it, this starts with all
// the habits that the program may have, and the stored keys then rule some out.
class TagKeys {
 public:
  // Throws Fault::unsupported. Sets the tag's padding; both arguments must outlive it.
  TagKeys(Tag& tag, const KeyScope& scope);

  const Tag& tag() const { return tag_; }
  bool is_text() const { return key_.type() == OperandType::text; }

  // The likeliest first; at most eight.
  const std::vector<Habits>& habits() const { return habits_; }
  // `mask` has a bit for each of the habits. Throws Fault::unsupported if those cannot be followed.
  void keep_habits(uint8_t mask);

  // Leaves `entry` empty if the tag leaves the record out. Returns Evaluation::doubt.
  const char* make(Habits habits, ByteView record, uint32_t number, std::string& entry);
  // By all the habits, with a doubt if they disagree.
  const char* make(ByteView record, uint32_t number, std::string& entry);

 private:
  void require_fitting_length() const;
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
  std::string other_entry_;
};

}  // namespace legacy::dbf
