#include "decoders/formats/dbf/index/expression.h"

#include <utility>

#include "decoders/base/ascii.h"
#include "decoders/base/limits.h"
#include "decoders/text/text_decoder.h"
#include "decoders/text/utf8.h"

namespace legacy::dbf {
namespace {

struct Spelling {
  int level;  // the loosest is 0
  std::string_view written;
  std::string_view builtin;
};

constexpr int kLevelOfNot = 2;
constexpr int kLevelOfSign = 6;
// One that starts like another comes before it.
constexpr Spelling kSpellings[] = {
    {0, ".OR.", ".OR."}, {0, "OR", ".OR."}, {1, ".AND.", ".AND."}, {1, "AND", ".AND."},
    {2, ".NOT.", "!"},   {2, "NOT", "!"},   {2, "!", "!"},         {3, "==", "=="},
    {3, "<>", "<>"},     {3, "!=", "<>"},   {3, "#", "<>"},        {3, "<=", "<="},
    {3, "=<", "<="},     {3, ">=", ">="},   {3, "=>", ">="},       {3, "=", "="},
    {3, "<", "<"},       {3, ">", ">"},     {3, "$", "$"},         {4, "+", "+"},
    {4, "-", "-"},       {5, "*", "*"},     {5, "/", "/"},         {5, "%", "%"},
    {6, "+", "+"},       {6, "-", "-"}};

}  // namespace

FieldNames::FieldNames(const Header& header, const Encoding& encoding,
                       const std::vector<std::string>& long_names)
    : encoding_(encoding), has_container_(!header.backlink.empty()) {
  for (size_t index = 0; index < long_names.size(); ++index) {
    fields_.emplace(case_folded(long_names[index]), &header.fields.at(index));
  }
  for (const Field& field : header.fields) {
    fields_.emplace(case_folded(name_to_utf8(ByteView(field.stored_name), encoding)), &field);
  }
}

// Outside a container, programs look at the first ten bytes only.
const Field* FieldNames::find_if_any(std::string_view stored_name) const {
  for (const std::string_view name :
       {stored_name, has_container_ ? stored_name : stored_name.substr(0, 10)}) {
    if (const auto found = fields_.find(case_folded(name_to_utf8(ByteView(name), encoding_)));
        found != fields_.end()) {
      return found->second;
    }
  }
  return nullptr;
}

const Field& FieldNames::find(std::string_view stored_name) const {
  if (const Field* field = find_if_any(stored_name)) {
    return *field;
  }
  fail(Fault::unsupported, "the table has no field ",
       printable(name_to_utf8(ByteView(stored_name), encoding_)),
       has_container_ ? ", unless its container gives that name" : "");
}

// Each step returns the number of the node that it made.
class Expression::Parser {
 public:
  Parser(Expression& expression, std::string_view source, const FieldNames& names)
      : expression_(expression),
        nodes_(expression.nodes_),
        start_(source.data()),
        rest_(source),
        names_(names) {}

  void parse() {
    operation(0);
    require(trimmed(rest_).empty());
  }

 private:
  static void require(bool is_understood) {
    if (!is_understood) {
      fail(Fault::unsupported, "its syntax is not understood");
    }
  }

  void skip_spaces() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t"), rest_.size()));
  }

  bool comes(std::string_view word) {
    skip_spaces();
    return equal_ignoring_case(rest_.substr(0, word.size()), word) &&
           !(is_letter(word.back()) && rest_.size() > word.size() &&
             is_in_word(rest_[word.size()]));
  }

  bool accept(std::string_view word) {
    const bool found = comes(word);
    rest_.remove_prefix(found ? word.size() : 0);
    return found;
  }

  const Spelling* accept_operator(int level) {
    const auto* found = std::find_if(
        std::begin(kSpellings), std::end(kSpellings),
        [&](const Spelling& each) { return each.level == level && accept(each.written); });
    return found != std::end(kSpellings) ? found : nullptr;
  }

  size_t nested(int level) {
    if (++depth_ > kMaxExpressionDepth) {
      fail(Fault::unsupported, "it is nested too deeply");
    }
    const size_t node = operation(level);
    --depth_;
    return node;
  }

  size_t operation(int level) {
    if (level == kLevelOfNot || level == kLevelOfSign) {
      const Spelling* prefix = accept_operator(level);
      return prefix != nullptr       ? add_call(prefix->builtin, {nested(level)})
             : level == kLevelOfSign ? operand()
                                     : operation(level + 1);
    }
    size_t left = operation(level + 1);
    while (const Spelling* infix = accept_operator(level)) {
      left = add_call(infix->builtin, {left, operation(level + 1)});
    }
    return left;
  }

  size_t operand() {
    if (accept("(")) {
      const size_t inner = nested(0);
      require(accept(")"));
      return inner;
    }
    for (const std::string_view truth : {".T.", ".Y.", ".F.", ".N."}) {
      if (accept(truth)) {
        return add({.type = OperandType::logical,
                    .value = {.number = truth[1] == 'T' || truth[1] == 'Y' ? 1.0 : 0.0}});
      }
    }
    require(!rest_.empty());
    if (const char first = rest_[0]; first == '"' || first == '\'' || first == '[') {
      const size_t end = rest_.find(first == '[' ? ']' : first, 1);
      require(end != std::string_view::npos);
      return add({.value = {.text = std::string(take(end + 1).substr(1, end - 1))}});
    }
    return is_digit(rest_[0]) || rest_[0] == '.' ? literal_number() : named();
  }

  // A point that no digit follows belongs to the next word, as in `N>1.AND.`.
  size_t literal_number() {
    const auto digits_end = [this](size_t from) {
      return std::min(rest_.find_first_not_of("0123456789", from), rest_.size());
    };
    size_t end = digits_end(0);
    end = rest_.substr(end).starts_with('.') && digits_end(end + 1) > end + 1 ? digits_end(end + 1)
                                                                              : end;
    require(end > 0);
    const std::string_view digits = take(end);
    const auto decimals =
        static_cast<uint32_t>(digits.size() - std::min(digits.find('.'), digits.size() - 1) - 1);
    std::string_view unused;
    return add({.type = OperandType::number,
                .value = {.number = leading_number(digits, unused),
                          .width = 10 + (decimals > 0 ? decimals + 1 : 0),
                          .decimals = decimals}});
  }

  // Any alias is taken for the table's own.
  size_t named() {
    std::string_view name;
    do {
      if (comes("(")) {
        return operand();
      }
      name = take(static_cast<size_t>(std::find_if_not(rest_.begin(), rest_.end(), is_in_word) -
                                      rest_.begin()));
      require(!name.empty());
    } while (accept("->") || (!comes(".AND.") && !comes(".OR.") && accept(".")));
    if (!accept("(")) {
      const Field& field = names_.find(name);
      expression_.mentions_.push_back(
          {static_cast<size_t>(name.data() - start_), name.size(), &field});
      if (field.form == Form::currency || operand_type_of(field) == OperandType::stamp) {
        expression_.is_open_to_doubt_ = expression_.depends_on_.harbour = true;
      }
      return add({.type = operand_type_of(field), .field = &field});
    }
    std::vector<size_t> arguments;
    while (!accept(")")) {
      require(arguments.empty() || accept(","));
      arguments.push_back(nested(0));
    }
    return add_call(uppered(name), std::move(arguments));
  }

  std::string_view take(size_t count) {
    return std::exchange(rest_, rest_.substr(count)).substr(0, count);
  }

  size_t add_call(std::string_view name, std::vector<size_t> arguments) {
    std::string types;
    for (const size_t argument : arguments) {
      types += static_cast<char>(nodes_[argument].type);
    }
    Node node{.arguments = std::move(arguments)};
    node.builtin = &find_builtin(name, types, node.type);
    const Habits own = node.builtin->depends_on;
    Habits& all = expression_.depends_on_;
    all = {all.clipper || own.clipper, all.national_case || own.national_case,
           all.exact || (own.exact && types.starts_with('C')), all.harbour || own.harbour};
    const std::string_view called = node.builtin->name;
    const bool lacks_width = (called.starts_with("STR") && types == "N") ||
                             (called.starts_with("PAD") && types.starts_with('N'));
    expression_.leaves_width_open_ =
        expression_.leaves_width_open_ || (lacks_width && types == "N");
    all.harbour = all.harbour || (types == "N" && lacks_width);
    expression_.is_open_to_doubt_ = expression_.is_open_to_doubt_ || lacks_width ||
                                    lists_word("/ % BINTOC DESCEND DTOC INT VAL", called);
    expression_.uses_dtoc_ = expression_.uses_dtoc_ || called == "DTOC";
    return add(std::move(node));
  }

  size_t add(Node node) {
    nodes_.push_back(std::move(node));
    return nodes_.size() - 1;
  }

  Expression& expression_;
  std::vector<Node>& nodes_;
  const char* start_;
  std::string_view rest_;
  const FieldNames& names_;
  size_t depth_ = 0;
};

Expression::Expression(std::string_view source, const FieldNames& names) {
  Parser(*this, source, names).parse();
}

bool Expression::uses_currency() const {
  return std::any_of(nodes_.begin(), nodes_.end(), [](const Node& node) {
    return node.field != nullptr && node.field->form == Form::currency;
  });
}

const Operand& Expression::evaluate(Node& node, Evaluation& evaluation) {
  if (node.field != nullptr) {
    read_operand(*node.field, evaluation.record, node.value);
  }
  if (node.builtin == nullptr) {
    return node.value;
  }
  const auto argument = [&](size_t index) {
    return &evaluate(nodes_[node.arguments[index]], evaluation);
  };
  if (node.builtin->run == nullptr) {
    const Operand& condition = *argument(0);
    return *argument(!condition.is_null && condition.number != 0 ? 1 : 2);
  }
  std::array<const Operand*, 3> arguments{};
  node.value.is_null = false;
  for (size_t index = 0; index < node.arguments.size(); ++index) {
    arguments.at(index) = argument(index);
    node.value.is_null =
        node.value.is_null || (arguments[index]->is_null && !node.builtin->takes_null);
  }
  if (!node.value.is_null) {
    node.builtin->run({std::span(arguments).first(node.arguments.size()), node.value, evaluation});
  }
  return node.value;
}

}  // namespace legacy::dbf
