#include <algorithm>
#include <cmath>
#include <cstring>

#include "ext/frontends/rows/sink.h"
#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/output.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

constexpr size_t kLongestPostgresName = 63;
constexpr size_t kMostPostgresColumns = 1600;

const char* postgres_type(Kind kind) {
  constexpr const char* kTypes[] = {"text",    "text", "bigint", "numeric",   "double precision",
                                    "boolean", "date", "time",   "timestamp", "bytea"};
  return kTypes[static_cast<size_t>(kind)];
}

bool fits_postgres_type(const Cell& cell, Kind kind) {
  const bool is_text = cell.type == Cell::Type::text;
  const bool is_integer = cell.type == Cell::Type::integer;
  switch (cell.type == Cell::Type::null ? Kind::blob : kind) {
    case Kind::integer: {
      const std::optional<Digits> digits = is_text ? Digits::in(cell.bytes) : std::nullopt;
      return is_integer || (digits && digits->integer());
    }
    case Kind::decimal:
      return is_integer || (is_text ? Digits::in(cell.bytes).has_value()
                                    : cell.type == Cell::Type::real && std::isfinite(cell.real));
    case Kind::real:
      return cell.type == Cell::Type::real ||
             (is_integer && cell.integer == static_cast<int32_t>(cell.integer));
    case Kind::boolean:
      return is_integer && (cell.integer == 0 || cell.integer == 1);
    case Kind::date:
      return is_text && days_since_1970(cell.bytes);
    case Kind::time:
      return is_text && milliseconds_of(cell.bytes);
    case Kind::timestamp:
      return is_text && milliseconds_since_1970(cell.bytes);
    case Kind::blob:
      return true;
    default:
      return cell.type != Cell::Type::blob && cell.bytes.find('\0') == std::string_view::npos;
  }
}

// It holds all that `kind` does.
Kind wider_than(Kind kind) {
  return kind == Kind::integer                     ? Kind::decimal
         : kind == Kind::text || kind == Kind::any ? Kind::blob
                                                   : Kind::text;
}

// A backslash or a control character, looked for eight bytes at a time.
bool needs_copy_escape(std::string_view text) {
  constexpr uint64_t kOnes = 0x0101'0101'0101'0101;
  uint64_t found = 0;
  const auto test = [&found](uint64_t word) {
    const uint64_t unless_backslash = word ^ kOnes * '\\';
    found |= ((word - kOnes * ' ') & ~word) | ((unless_backslash - kOnes) & ~unless_backslash);
  };
  uint64_t word = kOnes * ' ';
  if (text.size() < sizeof word) {
    std::for_each(text.begin(), text.end(),
                  [&word](char c) { word = word << 8 | static_cast<uint8_t>(c); });
    test(word);
  }
  for (size_t at = 0; at < text.size() && text.size() >= sizeof word; at += sizeof word) {
    std::memcpy(&word, &text[std::min(at, text.size() - sizeof word)], sizeof word);
    test(word);
  }
  return (found & kOnes * 0x80) != 0;
}

void append_copy_text(std::string_view text, std::string& out) {
  for (const char& c : text) {
    if (const size_t known = std::string_view("\\\n\r\t").find(c);
        known != std::string_view::npos) {
      (out += '\\') += "\\nrt"[known];
    } else if (static_cast<uint8_t>(c) < ' ') {
      append_hex({&c, 1}, out += "\\x");
    } else {
      out += c;
    }
  }
}

// True for text that COPY takes as it is.
bool is_ready(const Cell& cell, Kind kind) {
  return kind == Kind::text
             ? !needs_copy_escape(cell.bytes)
             : kind != Kind::any && kind != Kind::blob && fits_postgres_type(cell, kind);
}

// A value that does not fit widens its column, and the table is then written again.
class PostgresSink final : public Sink {
 public:
  explicit PostgresSink(const std::filesystem::path& path) : out_(path) {
    out_.pending = "\\set ON_ERROR_STOP on\nSET client_encoding = 'UTF8';\nBEGIN;\n";
  }

  void begin(const Heading& heading) override {
    start_ = out_.size();
    if (heading.fields.size() > kMostPostgresColumns) {
      throw SourceError("PostgreSQL allows " + counted(kMostPostgresColumns, "column") +
                        "; convert it to another format");
    }
    heading_ = &heading;
    renamed_.clear();
    name_ = name_for(heading.name, heading.name.starts_with("pg_"), table_names_);
    columns_.clear();
    DistinctNames names(kLongestPostgresName);
    for (const Field& field : heading.fields) {
      const bool is_reserved =
          std::string_view(" tableoid xmin xmax cmin cmax ctid ").find(' ' + field.name + ' ') !=
          std::string_view::npos;
      columns_.push_back({name_for(field.name, is_reserved, names), field.kind, {}});
    }
    start_table();
  }

  void add(std::span<const Cell> row, uint64_t number) override {
    std::string& out = out_.pending;
    for (size_t index = 0; index < row.size(); ++index) {
      const Cell& cell = row[index];
      Column& column = columns_[index];
      const char end = index + 1 < row.size() ? '\t' : '\n';
      if (cell.type == Cell::Type::text && is_ready(cell, column.kind)) {
        (out += cell.bytes) += end;
        continue;
      }
      for (; !fits_postgres_type(cell, column.kind); column.kind = wider_than(column.kind)) {
        column.misfit = {};
        column.misfit.add(heading_->fields[index], number, cell);
        is_spoiled_ = true;
      }
      if (cell.type == Cell::Type::null) {
        out += "\\N";
      } else if (column.kind == Kind::blob) {
        append_hex(cell.type == Cell::Type::blob ? std::string(cell.bytes) : plain_text(cell),
                   out += "\\\\x");
      } else if (cell.type == Cell::Type::text) {
        append_copy_text(cell.bytes, out);
      } else {
        append_plain(cell, out);
      }
      out += end;
    }
    out_.drain();
  }

  bool end(Notes& notes) override {
    if (is_spoiled_) {
      abandon();
      start_table();
      return false;
    }
    out_.pending += "\\.\n";
    for (const std::string& message : renamed_) {
      notes.warn(heading_->name, message);
    }
    for (size_t index = 0; index < columns_.size(); ++index) {
      if (const Column& column = columns_[index]; column.misfit.count > 0) {
        notes.warn(heading_->name, column.misfit.first + " does not fit " +
                                       postgres_type(heading_->fields[index].kind) +
                                       ", so that column is " + postgres_type(column.kind));
      }
    }
    return true;
  }

  void abandon() override { out_.cut_to(start_); }

  void finish() override {
    out_.pending += "\nCOMMIT;\n";
    out_.close();
  }

 private:
  struct Column {
    std::string name;
    Kind kind;
    Tally misfit;
  };

  std::string name_for(const std::string& wanted, bool is_reserved, DistinctNames& names) {
    const std::string name = names.claim(is_reserved ? '_' + wanted : wanted);
    if (name != wanted) {
      renamed_.push_back("PostgreSQL cannot have the name " + wanted + ", so it is " + name);
    }
    return enclosed(name, '"');
  }

  void start_table() {
    is_spoiled_ = false;
    std::string& out = out_.pending += "\nCREATE TABLE " + name_ + " (";
    for (const Column& column : columns_) {
      out += (&column == columns_.data() ? "\n  " : ",\n  ") + column.name + ' ' +
             postgres_type(column.kind);
    }
    out += "\n);\nCOPY " + name_ + " FROM stdin;\n";
  }

  Output out_;
  DistinctNames table_names_{kLongestPostgresName};
  uint64_t start_ = 0;
  const Heading* heading_ = nullptr;
  std::string name_;
  std::vector<Column> columns_;
  std::vector<std::string> renamed_;
  bool is_spoiled_ = false;
};

}  // namespace

std::unique_ptr<Sink> postgres_sink(const std::filesystem::path& path) {
  return std::make_unique<PostgresSink>(path);
}

}  // namespace frontend
