#include "ext/frontends/outputs/postgres/postgres_sink.h"

#include <algorithm>
#include <cstring>

#include "ext/frontends/outputs/postgres/row_size.h"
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

// A column whose values are not all of its kind gets the next type that holds them.
class PostgresSink final : public Sink {
 public:
  explicit PostgresSink(const Target& target) : out_(target.path) {
    out_.pending = "\\set ON_ERROR_STOP on\nSET client_encoding = 'UTF8';\nBEGIN;\n";
  }

  bool needs_survey() const override { return true; }

  bool looks_at_rows(const Heading& heading) const override { return may_pass_a_page(heading); }

  // One such row would roll back the whole script.
  void look_at(const Heading& heading, std::span<const Cell> row, uint64_t number) override {
    if (const size_t bytes = least_row_bytes(heading, row);
        bytes > kMostPostgresRowBytes && row.size() <= kMostPostgresColumns) {
      throw SourceError("its row " + std::to_string(number) + " takes " + std::to_string(bytes) +
                        " bytes, but PostgreSQL allows " + std::to_string(kMostPostgresRowBytes) +
                        "; convert it to another format");
    }
  }

  void begin(const Heading& heading) override {
    if (heading.fields.size() > kMostPostgresColumns) {
      throw SourceError("PostgreSQL allows " + counted(kMostPostgresColumns, "column") +
                        "; convert it to another format");
    }
    heading_ = &heading;
    warnings_.clear();
    kinds_.clear();
    const std::string table = name_for(heading.name, heading.name.starts_with("pg_"), table_names_);
    std::string& out = out_.pending += "\nCREATE TABLE " + table + " (";
    DistinctNames names(kLongestPostgresName);
    for (const Field& field : heading.fields) {
      const bool is_reserved =
          std::string_view(" tableoid xmin xmax cmin cmax ctid ").find(' ' + field.name + ' ') !=
          std::string_view::npos;
      out += (kinds_.empty() ? "\n  " : ",\n  ") + name_for(field.name, is_reserved, names) + ' ';
      out += postgres_type(kinds_.emplace_back(stored_kind(field)));
      if (const std::optional<Field::Misfit>& misfit = field.misfit) {
        warnings_.push_back(place_and_value(field, misfit->row, misfit->text) + " does not fit " +
                            postgres_type(field.kind) + ", so that column is " +
                            postgres_type(misfit->held_by));
      }
    }
    out += "\n);\nCOPY " + table + " FROM stdin;\n";
  }

  void add(std::span<const Cell> row, uint64_t /*number*/) override {
    std::string& out = out_.pending;
    for (size_t column = 0; column < row.size(); ++column) {
      const Cell& cell = row[column];
      if (cell.type == Cell::Type::null) {
        out += "\\N";
      } else if (kinds_[column] == Kind::blob) {
        append_hex(cell.type == Cell::Type::blob ? std::string(cell.bytes) : plain_text(cell),
                   out += "\\\\x");
      } else if (cell.type == Cell::Type::blob) {
        fail_as_changed();
      } else if (cell.type != Cell::Type::text) {
        append_plain(cell, out);
      } else if (needs_copy_escape(cell.bytes)) {
        append_copy_text(cell.bytes, out);
      } else {
        out += cell.bytes;
      }
      out += column + 1 < row.size() ? '\t' : '\n';
    }
    out_.drain();
  }

  void end(Notes& notes) override {
    out_.pending += "\\.\n";
    for (const std::string& message : warnings_) {
      notes.warn(heading_->name, message);
    }
    heading_ = nullptr;
    ++tables_;
  }

  // The survey read every value, so a table that fails halfway is no longer what it was.
  void abandon() override {
    if (heading_ != nullptr) {
      fail_as_changed();
    }
  }

  void finish(Notes& notes) override {
    // A new table takes up to five locks. A server has so many for each of its 100 connections.
    constexpr uint64_t kUsualSetting = 64;
    if (const uint64_t needed = tables_ * 5 / 100 + 1; needed > kUsualSetting) {
      notes.warn("", "the script makes " + counted(tables_, "table") +
                         " in one transaction, which may take more locks than PostgreSQL has; if "
                         "it says \"out of shared memory\", set max_locks_per_transaction to " +
                         std::to_string(needed));
    }
    out_.pending += "\nCOMMIT;\n";
    out_.close();
  }

 private:
  [[noreturn]] void fail_as_changed() const {
    throw std::runtime_error(heading_->name +
                             " changed while it was being read; run the command again");
  }

  std::string name_for(const std::string& wanted, bool is_reserved, DistinctNames& names) {
    const std::string name = names.claim(is_reserved ? '_' + wanted : wanted);
    if (name != wanted) {
      warnings_.push_back("PostgreSQL cannot have the name " + wanted + ", so it is " + name);
    }
    return enclosed(name, '"');
  }

  Output out_;
  DistinctNames table_names_{kLongestPostgresName};
  const Heading* heading_ = nullptr;  // while a table is being written
  uint64_t tables_ = 0;
  std::vector<Kind> kinds_;
  std::vector<std::string> warnings_;
};

}  // namespace

std::unique_ptr<Sink> postgres_sink(const Target& target) {
  return std::make_unique<PostgresSink>(target);
}

}  // namespace frontend
