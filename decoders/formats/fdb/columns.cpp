#include "decoders/formats/fdb/columns.h"

#include <bit>

#include "decoders/base/ascii.h"
#include "decoders/formats/fdb/survey.h"

namespace legacy::fdb {
namespace {

struct TagNames {
  std::string_view own;
  std::string_view lcdr;  // as that converter declares it, which game servers expect
  std::string_view others;
};

constexpr TagNames kTagNames[] = {
    {"NOTHING", "none", "blob_none null"},
    {"INTEGER", "int32", "int tinyint smallint mediumint int2 int4"},
    {"UINT32", "uint32", ""},
    {"FLOAT", "real", "double double_precision float4 float8"},
    {"TEXT", "text_4", "text4 char character nchar ntext string clob"},
    {"BOOLEAN", "int_bool", "bit bool"},
    {"BIGINT", "int64", "int8"},
    {"UINT64", "uint64", ""},
    {"VARCHAR", "text_8", "text8 text_xml xml nvarchar character_varying"}};

ColumnKind kind_of(Tag tag) {
  constexpr std::array kKinds = {ColumnKind::integer, ColumnKind::real, ColumnKind::text,
                                 ColumnKind::any};
  return tag == Tag::boolean ? ColumnKind::boolean
                             : kKinds.at(static_cast<size_t>(column_type_of(tag)));
}

// As SQLite writes a real that is stored in a TEXT column.
std::string affinity_text(double number) {
  if (std::isinf(number)) {
    return number < 0 ? "-Inf" : "Inf";
  }
  std::string text = fifteen_digits(number);
  return text.find('.') == std::string::npos
             ? text.insert(std::min(text.find('e'), text.size()), ".0")
             : text;
}

}  // namespace

ColumnType column_type_of(Tag tag) {
  if (is_text(tag)) {
    return ColumnType::text;
  }
  if (tag == Tag::nothing || tag > Tag::long_text) {
    return ColumnType::blob;
  }
  return tag == Tag::float32 ? ColumnType::real : ColumnType::integer;
}

EncodingChoice encoding_for(const Options& options) {
  return option_or_default(options.encoding, "windows-1252");
}

Schema schema_of(const std::vector<StoredColumn>& columns, const Options& options) {
  Schema schema{.dialect = "LEGO Universe", .encoding = encoding_for(options)};
  for (const StoredColumn& column : columns) {
    const auto tag = static_cast<uint32_t>(column.tag);
    const bool is_known = tag < std::size(kTagNames);
    schema.columns.push_back(
        {.name = to_utf8(ByteView(column.name), *schema.encoding.encoding),
         .type = column_type_of(column.tag),
         .native_type = is_known ? std::string(kTagNames[tag].own) : concat("type ", tag),
         .kind = kind_of(column.tag),
         .import_type = std::string(is_known ? kTagNames[tag].lcdr : "")});
  }
  settle_names(schema.columns);
  if (!columns.empty() && is_hashed(columns[0].tag)) {
    schema.key = Key{0, "key hash"};
  }
  return schema;
}

std::optional<size_t> choose_table(
    size_t count, const std::function<std::optional<std::string>(size_t)>& stored_name,
    const Options& options) {
  const std::string wanted = options.value(kTable).value_or("");
  TextDecoder decoder(*encoding_for(options).encoding);
  std::optional<size_t> similar;
  for (size_t index = 0; index < count; ++index) {
    if (const std::optional<std::string> stored = stored_name(index)) {
      const std::string_view name = decoder.decode(ByteView(*stored)).utf8;
      if (name == wanted) {
        return index;
      }
      similar = !similar && equal_ignoring_case(name, wanted) ? index : similar;
    }
  }
  return similar;
}

std::optional<Tag> tag_named(std::string_view name) {
  // A size in brackets limits nothing, as in SQLite.
  name = name.ends_with(')') ? trimmed(name.substr(0, name.find('('))) : name;
  const std::string word = replace_all(lowered(name), ' ', "_");
  for (const TagNames& names : kTagNames) {
    if (!word.empty() &&
        lists_word(concat(lowered(names.own), ' ', names.lcdr, ' ', names.others), word)) {
      return static_cast<Tag>(&names - std::begin(kTagNames));
    }
  }
  return std::nullopt;
}

Value number_in(Tag tag, uint64_t bits) {
  switch (tag) {
    case Tag::nothing:
      return {};
    case Tag::int32:
      return Value::of_integer(static_cast<int32_t>(bits));
    case Tag::float32:
      // Adding zero turns -0.0 into 0.0, as storing it in SQLite would.
      return Value::of_real(double{std::bit_cast<float>(static_cast<uint32_t>(bits))} + 0.0);
    case Tag::boolean:
      return Value::of_integer(bits != 0 ? 1 : 0);
    default:
      return tag == Tag::uint64 && bits > INT64_MAX ? Value::of_real(static_cast<double>(bits))
                                                    : Value::of_integer(static_cast<int64_t>(bits));
  }
}

Value with_affinity(Value value, ColumnType type, ValueBuilder& values) {
  if (value.is_null()) {
    return value;
  }
  if (type == ColumnType::text) {
    return values.keep(value.kind() == Value::Kind::real ? affinity_text(value.real())
                                                         : number_text(value));
  }
  value = value.is_text() ? plain_number(value.bytes()).value_or(value) : value;
  if (!value.is_number()) {
    return value;
  }
  if (type == ColumnType::real) {
    return Value::of_real(value.number());
  }
  const auto integer = exact_integer(value);
  return integer ? Value::of_integer(*integer) : value;
}

}  // namespace legacy::fdb
