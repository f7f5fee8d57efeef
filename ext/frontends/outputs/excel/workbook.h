#pragma once

#include <string>
#include <vector>

#include "ext/frontends/outputs/excel/zip_writer.h"
#include "ext/frontends/support/text.h"

namespace frontend {

// The parts of an .xlsx file. libxlsxwriter is not used because Debian has no build of it for
// Windows.
class Workbook {
 public:
  // Their numbers are those of the cell formats in the file.
  enum class Style : uint8_t { plain, heading, date, time, timestamp };

  static constexpr size_t kLongestText = 32'767;  // in UTF-16 units

  explicit Workbook(const std::filesystem::path& path) : zip_(path) {}

  // The name is made one that Excel allows, and returned. Widths are in characters.
  std::string begin_sheet(std::string name, const std::vector<size_t>& widths);
  bool is_sheet_full() const;
  void end_sheet();

  void begin_row();
  void add_text(size_t column, std::string_view text, Style style = Style::plain);
  void add_number(size_t column, std::string_view digits, Style style = Style::plain);
  void add_truth(size_t column, bool truth);
  void end_row();

  size_t sheet_count() const { return sheets_.size(); }
  void keep_sheets(size_t count);
  void close();

 private:
  void begin_cell(size_t column, std::string_view type, Style style);
  void add_part(const char* name, const std::string& xml);

  ZipWriter zip_;
  DistinctNames names_{31, cut_to_units, true};
  std::vector<std::string> sheets_;
  std::string xml_;
  uint32_t rows_ = 0;
  std::string row_number_;
};

}  // namespace frontend
