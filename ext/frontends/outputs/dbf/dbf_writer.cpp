#include "ext/frontends/outputs/dbf/dbf_writer.h"

#include "decoders/base/ascii.h"
#include "decoders/strict/strict_type.h"
#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

// The extension writes the file, and is then asked what became of the columns.
class DbfWriter final : public TableWriter {
 public:
  explicit DbfWriter(const Target& target)
      : path_(text_of(target.path)),
        options_(target.export_options),
        lists_columns_(target.lists_columns) {}

  uint64_t copy(const RowSource& rows, const Heading& heading, Notes& notes) override {
    uint64_t count = 0;
    try {
      Query exported(rows.database, "SELECT legacy_export(?, ?, ?)", {path_, rows.sql, options_});
      count = exported.step() ? static_cast<uint64_t>(exported.row()[0].integer) : 0;
    } catch (const SourceError& error) {
      if (error.facts().kind == "option") {
        throw WrongCall(error.what());
      }
      throw SourceError(
          legacy::concat(error.without_path(path_).what(),
                         error.facts().kind == "constraint" || error.facts().kind == "usage"
                             ? " (a DBF's flags are --columns, --dialect and --to-encoding)"
                             : ""),
          error.facts());
    }
    rows.on_row(count);
    tell_of_changes(rows.database, heading, notes);
    if (lists_columns_) {
      tell_of_lost_digits(rows, heading, notes);
    }
    return count;
  }

  void finish(Notes& /*notes*/) override {}

 private:
  void tell_of_changes(const Database& database, const Heading& heading, Notes& notes) const {
    Query columns(database, "SELECT name, native_type, kind FROM main.legacy_columns(?)", {path_});
    for (size_t place = 0; columns.step(); ++place) {
      const Field& field = heading.fields.at(place);
      const Kind kind = legacy::kind_named(columns.text(2));
      const auto tell = [&](const std::string& what) {
        notes.warn(heading.name, "column " + field.name + what);
      };
      if (!lists_columns_ && without_case(columns.text(0)) != without_case(field.name)) {
        tell(" is named " + columns.text(0));
      }
      if (columns.text(1) == "M" || kind == Kind::blob) {
        tell(" is a memo, in a second file that must go with the table; GDAL cannot read it");
      } else if (kind == Kind::text && field.kind != Kind::text && field.kind != Kind::any) {
        tell(legacy::concat(" is text, with each ", name_of(field.kind), " in its usual spelling",
                            lists_columns_
                                ? "; for a CSV's own characters, give -o as_text=" + field.name
                                : ", since no other field of this dialect holds them all"));
      }
    }
    Query table(database,
                "SELECT encoding FROM main.legacy_tables(?) WHERE encoding <> 'windows-1252'",
                {path_});
    if (table.step()) {
      notes.tell(heading.name, "its text is written in " + table.text(0));
    }
  }

  // The user's own fields round a number to their decimals.
  void tell_of_lost_digits(const RowSource& rows, const Heading& heading, Notes& notes) const {
    std::vector<std::pair<size_t, int64_t>> numbers;
    for (Query columns(rows.database,
                       "SELECT position - 1, decimals FROM main.legacy_columns(?) WHERE kind IN "
                       "('integer', 'decimal')",
                       {path_});
         columns.step();) {
      numbers.emplace_back(columns.row()[0].integer, columns.row()[1].integer);
    }
    Tally lost;
    rows.for_each([&](std::span<const Cell> row, uint64_t number) {
      for (const auto& [place, decimals] : numbers) {
        const Cell& cell = row[place];
        const bool is_code = heading.fields[place].kind == Kind::text && cell.bytes.size() > 1 &&
                             cell.bytes[0] == '0' && legacy::is_digit(cell.bytes[1]);
        if (is_code || legacy::Digits(value_of(cell), true).places() > decimals) {
          lost.add(heading.fields[place], number, cell);
        }
      }
      return true;
    });
    if (lost.count > 0) {
      notes.warn(heading.name,
                 "--columns rounds, or takes the zeros in front from, " + lost.words());
    }
  }

  std::string path_;
  std::string options_;
  bool lists_columns_;
};

}  // namespace

std::unique_ptr<TableWriter> dbf_writer(const Target& target) {
  return std::make_unique<DbfWriter>(target);
}

std::vector<std::filesystem::path> companions_of_dbf(const std::filesystem::path& table) {
  std::vector<std::filesystem::path> companions;
  const std::u32string stem = without_case(text_of(table.stem()));
  for (const std::filesystem::path& file :
       std::filesystem::directory_iterator(absolute_of(table).parent_path())) {
    const std::string ending = lower_ascii(text_of(file.extension()));
    const bool is_part = legacy::lists_word(".dbt .fpt .smt .cpg", ending);
    if (without_case(text_of(file.stem())) != stem || file.filename() == table.filename() ||
        is_same_file(file, table) ||
        !(is_part || legacy::lists_word(".dbf .cdx .mdx .nsx .ntx .ndx .idx", ending))) {
      continue;
    }
    if (!is_part || !std::filesystem::exists(table)) {
      throw WrongCall(legacy::concat(text_of(file.filename()), " would not fit the new ",
                                     text_of(table.filename()),
                                     "; move it away, or choose another name"));
    }
    companions.push_back(file);
  }
  return companions;
}

}  // namespace frontend
