#pragma once

#include <map>
#include <string>
#include <vector>

#include "decoders/formats/dbf/index/builtins.h"

namespace legacy::dbf {

// What the names in a table's expressions stand for. The header must outlive it.
class FieldNames {
 public:
  FieldNames(const Header& header, const Encoding& encoding,
             const std::vector<std::string>& long_names);

  // Throws Fault::unsupported if there is none.
  const Field& find(std::string_view stored_name) const;
  bool has(std::string_view stored_name) const { return find_if_any(stored_name) != nullptr; }

 private:
  const Field* find_if_any(std::string_view stored_name) const;

  const Encoding& encoding_;
  bool has_container_;
  std::map<std::string, const Field*> fields_;
};

// A key or FOR expression of an index.
class Expression {
 public:
  // A field's name in the source.
  struct Mention {
    size_t offset = 0;
    size_t length = 0;
    const Field* field = nullptr;
  };

  // Throws Fault::unsupported unless all of it is understood.
  Expression(std::string_view source, const FieldNames& names);

  OperandType type() const { return nodes_.back().type; }
  // Null unless it is a field and nothing else.
  const Field* bare_field() const { return nodes_.back().field; }
  const std::vector<Mention>& mentions() const { return mentions_; }
  bool uses_currency() const;
  // True if it has a part that is not known to mean the same in every program, such as STR without
  // a width. Then only the stored keys can show that it is read rightly.
  bool is_open_to_doubt() const { return is_open_to_doubt_; }
  // DTOC(d, 1) is sortable in FoxPro, but Harbour ignores the 1.
  bool uses_dtoc() const { return uses_dtoc_; }
  bool leaves_width_open() const { return leaves_width_open_; }
  // The habits that can change its result.
  Habits depends_on() const { return depends_on_; }

  // The result lasts until the next call.
  const Operand& evaluate(Evaluation& evaluation) { return evaluate(nodes_.back(), evaluation); }

 private:
  // With neither a field nor a builtin, it is a constant.
  struct Node {
    OperandType type = OperandType::text;
    const Field* field = nullptr;
    const Builtin* builtin = nullptr;
    std::vector<size_t> arguments;
    Operand value;
  };
  class Parser;

  const Operand& evaluate(Node& node, Evaluation& evaluation);

  std::vector<Node> nodes_;  // each after its arguments
  std::vector<Mention> mentions_;
  Habits depends_on_;
  bool is_open_to_doubt_ = false;
  bool leaves_width_open_ = false;
  bool uses_dtoc_ = false;
};

}  // namespace legacy::dbf
