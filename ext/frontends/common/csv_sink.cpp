#include <algorithm>
#include <optional>

#include "ext/frontends/common/output.h"
#include "ext/frontends/common/sink.h"
#include "ext/frontends/common/system.h"
#include "ext/frontends/common/text.h"

namespace frontend {
namespace {

bool would_run_as_formula(std::string_view text) {
  return !text.empty() && std::string_view("=+-@\t\r").find(text[0]) != std::string_view::npos &&
         !Digits::in(text);
}

// NULL is an empty field, and empty text a pair of quotes.
class CsvSink final : public Sink {
 public:
  CsvSink(const std::filesystem::path& path, bool escapes_formulas)
      : out_(path.empty() ? std::make_unique<Output>() : std::make_unique<Output>(path)),
        escapes_formulas_(escapes_formulas) {}

  void begin(const Heading& heading) override {
    heading_ = &heading;
    formulas_ = {};
    std::vector<Cell> names;
    for (const Field& field : heading.fields) {
      names.push_back({Cell::Type::text, 0, 0, field.name});
    }
    add(names, 0);
  }

  void add(std::span<const Cell> row, uint64_t number) override {
    std::string& out = out_->pending;
    for (size_t column = 0; column < row.size(); ++column) {
      const Cell& cell = row[column];
      const bool is_text = cell.type == Cell::Type::text;
      const bool is_formula = is_text && would_run_as_formula(cell.bytes);
      if (is_formula) {
        formulas_.add(heading_->fields[column], number, cell);
      }
      const auto needs_quotes = [](char c) {
        return c == ',' || c == '"' || c == '\n' || c == '\r';
      };
      if (is_formula && escapes_formulas_) {
        out += enclosed(std::string("'").append(cell.bytes), '"');
      } else if ((is_text && std::any_of(cell.bytes.begin(), cell.bytes.end(), needs_quotes)) ||
                 (cell.bytes.empty() && (is_text || cell.type == Cell::Type::blob))) {
        out += enclosed(cell.bytes, '"');
      } else {
        append_plain(cell, out);
      }
      out += column + 1 < row.size() ? "," : "\r\n";
    }
    out_->drain();
  }

  bool end(Report& report) override {
    if (formulas_.count > 0 && !escapes_formulas_) {
      report.warn(heading_->name, "a spreadsheet would take for a formula " + formulas_.words(),
                  "convert to .xlsx, or give --escape-formulas");
    }
    return true;
  }

  // It holds one table, so it is then not published.
  void abandon() override {}
  void finish() override { out_->close(); }

 private:
  std::unique_ptr<Output> out_;
  bool escapes_formulas_;
  const Heading* heading_ = nullptr;
  Tally formulas_;
};

// A table's name comes from a file, so it must not lead elsewhere, be hidden or name a device.
std::string safe_file_name(std::string name) {
  std::replace_if(
      name.begin(), name.end(),
      [](char c) {
        return static_cast<uint8_t>(c) < ' ' ||
               std::string_view("/\\:*?\"<>|").find(c) != std::string_view::npos;
      },
      '_');
  const std::string stem = lower_ascii(name.substr(0, name.find('.')));
  const bool is_device =
      stem == "con" || stem == "prn" || stem == "aux" || stem == "nul" ||
      (stem.size() == 4 && (stem.starts_with("com") || stem.starts_with("lpt")) &&
       Digits::in(stem.substr(3)));
  return stem.empty() || is_device ? '_' + name : name;
}

class CsvFolderSink final : public Sink {
 public:
  CsvFolderSink(std::filesystem::path folder, bool escapes_formulas)
      : folder_(std::move(folder)), escapes_formulas_(escapes_formulas) {
    std::filesystem::create_directory(folder_);
  }

  void begin(const Heading& heading) override {
    do {
      path_ = folder_ / path_of(names_.claim(safe_file_name(heading.name)) + ".csv");
    } while (std::filesystem::exists(path_));  // the disk may ignore more than ASCII case
    file_ = csv_sink(path_, escapes_formulas_);
    file_->begin(heading);
  }
  void add(std::span<const Cell> row, uint64_t number) override { file_->add(row, number); }
  bool end(Report& report) override {
    file_->finish();
    return file_->end(report);
  }
  void abandon() override {
    file_.reset();
    std::filesystem::remove(path_);
  }
  void finish() override {}

 private:
  static constexpr size_t kLongestStem = 200;

  std::filesystem::path folder_;
  bool escapes_formulas_;
  DistinctNames names_{kLongestStem};
  std::filesystem::path path_;
  std::unique_ptr<Sink> file_;
};

}  // namespace

std::unique_ptr<Sink> csv_sink(const std::filesystem::path& path, bool escapes_formulas) {
  return std::make_unique<CsvSink>(path, escapes_formulas);
}

std::unique_ptr<Sink> csv_folder_sink(const std::filesystem::path& folder, bool escapes_formulas) {
  return std::make_unique<CsvFolderSink>(folder, escapes_formulas);
}

}  // namespace frontend
