#include "ext/frontends/command/description.h"

#include <algorithm>

#include "decoders/base/ascii.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

using Words = std::vector<std::string>;

// A heading, and lines whose pieces stand in columns. Nothing if there are no lines.
std::string section(std::string_view heading, std::vector<Words> lines) {
  std::vector<size_t> widths;
  for (Words& line : lines) {
    widths.resize(std::max(widths.size(), line.size()));
    for (size_t place = 0; std::string & piece : line) {
      piece = harmless(piece);
      widths[place] = std::max(widths[place], characters_in(piece));
      ++place;
    }
  }
  std::string text = lines.empty() ? "" : legacy::concat("  ", heading, '\n');
  for (const Words& line : lines) {
    text += "  ";
    for (size_t place = 0; place < line.size(); ++place) {
      text.append(widths[place] > 0 ? 2 : 0, ' ')
          .append(line[place])
          .append(widths[place] - characters_in(line[place]), ' ');
    }
    text.resize(legacy::trimmed_right(text, " ").size());
    text += '\n';
  }
  return text;
}

std::string those_of(Words words) {
  std::erase(words, "");
  return joined(words);
}

Words line_for(const DeclaredField& field) {
  std::string stored = field.native_type;
  if (field.width > 0) {
    stored += legacy::concat('(', field.width,
                             field.decimals > 0 ? legacy::concat(',', field.decimals) : "", ')');
  }
  const Cell value = field.default_value.get();
  const std::string constant = value.type == Cell::Type::text && field.kind == Kind::text
                                   ? enclosed(value.bytes, '\'')
                                   : plain_text(value);
  return {field.name, std::string(legacy::name_of(field.kind)), stored,
          those_of({field.not_null ? "not null" : "",
                    field.default_value.is_null() ? "" : "default " + constant,
                    field.default_clock.empty() ? "" : "default the present " + field.default_clock,
                    field.next_value ? legacy::concat("counter at ", *field.next_value) : ""}),
          legacy::concat(field.caption, field.caption.empty() || field.comment.empty() ? "" : ": ",
                         field.comment)};
}

Words line_for(const AppTable& table, const Key& key) {
  const std::string columns = joined(table.names_of(key.columns));
  const bool says_more = without_case(key.expression) != without_case(columns);
  return {std::string(name_of(key.role)), key.name, columns.empty() ? "" : '(' + columns + ')',
          those_of({says_more ? key.expression : "", key.descending ? "descending" : "",
                    key.ignores_case ? "ignores case" : "",
                    key.filter.empty() ? "" : "for " + key.filter,
                    key.file.empty() ? "given by you" : ""})};
}

std::vector<Words> lines_for(const std::vector<Code>& all, const AppTable* table) {
  constexpr size_t kLongestShown = 200;
  std::vector<Words> lines;
  for (const Code& code : all) {
    const auto column = table != nullptr && code.kind == "default"
                            ? table->column_named(code.column)
                            : std::nullopt;
    if (column && (!table->fields[*column].default_value.is_null() ||
                   !table->fields[*column].default_clock.empty())) {
      continue;  // the column's line has it
    }
    const std::string_view source = legacy::trimmed(code.source);
    const auto breaks = static_cast<uint64_t>(std::count(source.begin(), source.end(), '\n'));
    lines.push_back({code.title().substr(std::string_view("the ").size()),
                     (code.kind == "procedure" ? counted(breaks + 1, "line") + "; --json has them"
                                               : shortened(source, kLongestShown)) +
                         (code.message.empty() ? "" : " (" + code.message + ')')});
  }
  return lines;
}

// Members of a JSON object, as they are added.
class JsonObject {
 public:
  JsonObject& raw(std::string_view name, const std::string& json) {
    members_.push_back(legacy::concat('"', name, "\":", json));
    return *this;
  }
  JsonObject& cell(std::string_view name, const Cell& value) {
    std::string json;
    append_json(value, json);
    return raw(name, json);
  }
  JsonObject& text(std::string_view name, std::string_view value) {
    return cell(name, text_or_null(value));
  }
  JsonObject& number(std::string_view name, std::optional<int64_t> value) {
    return cell(name, value ? Cell{Cell::Type::integer, *value} : Cell());
  }
  JsonObject& truth(std::string_view name, bool value) {
    return raw(name, value ? "true" : "false");
  }
  template <class Items, class ToJson>
  JsonObject& list(std::string_view name, const Items& items, ToJson to_json) {
    Words all;
    all.reserve(items.size());
    for (const auto& item : items) {
      all.push_back(to_json(item));
    }
    return raw(name, '[' + joined(all, ",") + ']');
  }
  JsonObject& texts(std::string_view name, const Words& values) {
    return list(name, values, [](const std::string& value) {
      std::string json;
      append_json_text(value, json);
      return json;
    });
  }
  JsonObject& columns(std::string_view name, const Words& names) {
    return names.empty() ? cell(name, {}) : texts(name, names);
  }
  std::string end() const { return '{' + joined(members_, ",") + '}'; }

 private:
  Words members_;
};

std::string json_of_field(const DeclaredField& field) {
  const auto if_sized = [&](uint32_t number) {
    return field.width > 0 ? std::optional<int64_t>(number) : std::nullopt;
  };
  return JsonObject()
      .text("name", field.name)
      .text("kind", legacy::name_of(field.kind))
      .text("native_type", field.native_type)
      .number("width", if_sized(field.width))
      .number("decimals", if_sized(field.decimals))
      .truth("not_null", field.not_null)
      .cell("default_value", field.default_value.get())
      .text("default_clock", field.default_clock)
      .number("next_value", field.next_value)
      .text("caption", field.caption)
      .text("comment", field.comment)
      .end();
}

std::string json_of_code(const Code& code) {
  return JsonObject()
      .text("column_name", code.column)
      .text("kind", code.kind)
      .text("name", code.name)
      .text("code", code.source)
      .text("message", code.message)
      .end();
}

}  // namespace

std::string Description::as_text() const {
  std::string text;
  for (size_t place = 0; place < tables.size(); ++place) {
    const AppTable& table = application.tables[place];
    const Table& facts = tables[place];
    std::vector<Words> columns;
    std::vector<Words> keys;
    std::vector<Words> relations;
    std::vector<Words> children;
    std::vector<Words> surprises;
    for (const DeclaredField& field : table.fields) {
      columns.push_back(line_for(field));
    }
    for (const Key::Role role : {Key::Role::primary, Key::Role::unique, Key::Role::index}) {
      for (const Key& key : table.keys) {
        if (key.role == role) {
          keys.push_back(line_for(table, key));
        }
      }
    }
    for (const Relation& relation : table.relations) {
      relations.push_back(
          {application.words_for(table, relation),
           relation.is_given
               ? "given by you"
               : those_of({"on update " + relation.on_update, "on delete " + relation.on_delete,
                           relation.is_enforced ? "" : "not enforced"})});
    }
    for (const AppTable& child : application.tables) {
      for (const Relation& relation : child.relations) {
        if (relation.parent == place) {
          children.push_back({child.name, '(' + joined(child.names_of(relation.columns)) + ')'});
        }
      }
    }
    for (const std::string& surprise : facts.surprises) {
      surprises.push_back({surprise});
    }
    text += legacy::concat(
        place > 0 ? "\n" : "",
        harmless(table.name + ": " +
                 those_of({facts.rows ? counted(static_cast<uint64_t>(*facts.rows), "row") : "",
                           facts.dialect, facts.path})),
        table.comment.empty() ? "" : "\n  " + harmless(table.comment), '\n',
        section("Columns", columns), section("Keys and indexes", keys),
        section("Relations", relations), section("Referred to by", children),
        section("Code to rewrite", lines_for(table.code, &table)), section("Take note", surprises));
  }
  const std::string own = section("Code to rewrite", lines_for(application.code, nullptr));
  return own.empty() ? text : text + "\nThe database as a whole\n" + own;
}

std::string Description::as_json() const {
  const auto json_of_table = [this](const AppTable& table) {
    const Table& facts = tables[static_cast<size_t>(&table - application.tables.data())];
    const auto json_of_key = [&](const Key& key) {
      return JsonObject()
          .text("name", key.name)
          .text("kind", name_of(key.role))
          .columns("columns", table.names_of(key.columns))
          .text("expression", key.expression)
          .text("filter", key.filter)
          .truth("descending", key.descending)
          .truth("ignores_case", key.ignores_case)
          .text("file", key.file)
          .end();
    };
    const auto json_of_relation = [&](const Relation& relation) {
      return JsonObject()
          .columns("columns", table.names_of(relation.columns))
          .text("parent_table", relation.parent_name)
          .columns("parent_columns",
                   relation.parent
                       ? application.tables[*relation.parent].names_of(relation.parent_columns)
                       : Words())
          .text("on_update", relation.on_update)
          .text("on_delete", relation.on_delete)
          .truth("enforced", relation.is_enforced)
          .end();
    };
    return '\n' + JsonObject()
                      .text("name", table.name)
                      .text("path", facts.path)
                      .text("dialect", facts.dialect)
                      .number("rows", facts.rows)
                      .text("comment", table.comment)
                      .list("columns", table.fields, json_of_field)
                      .list("indexes", table.keys, json_of_key)
                      .list("relations", table.relations, json_of_relation)
                      .list("code", table.code, json_of_code)
                      .texts("surprises", facts.surprises)
                      .texts("warnings", table.warnings)
                      .end();
  };
  return JsonObject()
             .list("tables", std::span(application.tables).first(tables.size()), json_of_table)
             .list("code", application.code, json_of_code)
             .end() +
         '\n';
}

}  // namespace frontend
