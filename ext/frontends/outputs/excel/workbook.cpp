#include "ext/frontends/outputs/excel/workbook.h"

#include <algorithm>

namespace frontend {
namespace {

constexpr std::string_view kDeclaration =
    R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)";
constexpr const char* kMainNamespace =
    R"( xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main")";
constexpr const char* kRelations =
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

constexpr const char* kStyles =
    R"(<numFmts count="3"><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd"/>)"
    R"(<numFmt numFmtId="165" formatCode="hh:mm:ss"/>)"
    R"(<numFmt numFmtId="166" formatCode="yyyy\-mm\-dd\ hh:mm:ss"/></numFmts>)"
    R"(<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>)"
    R"(<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
    R"(<fills count="2"><fill><patternFill patternType="none"/></fill>)"
    R"(<fill><patternFill patternType="gray125"/></fill></fills>)"
    R"(<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>)"
    R"(<cellXfs count="5"><xf xfId="0"/><xf xfId="0" fontId="1" applyFont="1"/>)"
    R"(<xf xfId="0" numFmtId="164" applyNumberFormat="1"/>)"
    R"(<xf xfId="0" numFmtId="165" applyNumberFormat="1"/>)"
    R"(<xf xfId="0" numFmtId="166" applyNumberFormat="1"/></cellXfs>)"
    R"(<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)";

// What XML cannot hold is written _xHHHH_, so text that looks like that must be escaped too.
// LibreOffice takes fewer digits as well.
void append_xml(std::string_view text, std::string& out) {
  while (!text.empty()) {
    const std::string_view before = text;
    const char32_t character = take_character(text);
    const size_t digits_end = before.starts_with("_x") ? before.substr(0, 7).find_first_not_of(
                                                             "0123456789abcdefABCDEF", 2)
                                                       : 0;
    const bool looks_escaped =
        digits_end > 2 && digits_end != std::string_view::npos && before[digits_end] == '_';
    if (character == '&' || character == '<' || character == '>' || character == '"' ||
        character == '\r') {
      out.append("&#").append(std::to_string(character)).append(";");
    } else if (looks_escaped || (character < ' ' && character != '\n' && character != '\t') ||
               (character >= U'\uFFFD' && character <= 0xFFFF && !before.starts_with("\uFFFD"))) {
      append_hex(std::string{static_cast<char>(character >> 8), static_cast<char>(character)},
                 out += "_x");
      out += '_';
    } else {
      out += before.substr(0, before.size() - text.size());
    }
  }
}

void append_column_letters(size_t column, std::string& out) {
  if (column >= 26) {
    append_column_letters(column / 26 - 1, out);
  }
  out += static_cast<char>('A' + column % 26);
}

std::string sheet_path(size_t number) {
  return "worksheets/sheet" + std::to_string(number) + ".xml";
}

std::string relation(size_t number, const char* type, const std::string& target) {
  return R"(<Relationship Id="r)" + std::to_string(number) + R"(" Type=")" + kRelations + '/' +
         type + R"(" Target=")" + target + R"("/>)";
}

std::string relations(const std::string& all) {
  return R"(<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">)" +
         all + "</Relationships>";
}

std::string content_type(const std::string& path, const char* type) {
  return R"(<Override PartName="/xl/)" + path +
         R"(" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.)" + type +
         R"(+xml"/>)";
}

}  // namespace

std::string Workbook::begin_sheet(std::string name, const std::vector<size_t>& widths) {
  std::replace_if(
      name.begin(), name.end(),
      [](char c) {
        return static_cast<uint8_t>(c) < ' ' ||
               std::string_view("[]:*?/\\'").find(c) != std::string_view::npos;
      },
      '_');
  sheets_.push_back(names_.claim(lower_ascii(name) == "history" ? name + '_' : name));
  zip_.begin_member("xl/" + sheet_path(sheets_.size()));
  xml_.assign(kDeclaration).append("<worksheet").append(kMainNamespace);
  xml_ += R"(><sheetViews><sheetView workbookViewId="0">)"
          R"(<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>)"
          "</sheetView></sheetViews><cols>";
  for (size_t column = 1; column <= widths.size(); ++column) {
    const std::string number = std::to_string(column);
    xml_.append(R"(<col min=")")
        .append(number)
        .append(R"(" max=")")
        .append(number)
        .append(R"(" width=")")
        .append(std::to_string(widths[column - 1]))
        .append(R"(" customWidth="1"/>)");
  }
  xml_ += "</cols><sheetData>";
  rows_ = 0;
  return sheets_.back();
}

bool Workbook::is_sheet_full() const {
  constexpr uint32_t kMostRows = 1'048'576;
  constexpr uint64_t kMostBytes = uint64_t{3} << 30;
  return rows_ == kMostRows || zip_.member_size() > kMostBytes;
}

void Workbook::end_sheet() {
  zip_.write(xml_ += "</sheetData></worksheet>");
  zip_.end_member();
}

void Workbook::begin_row() {
  row_number_ = std::to_string(++rows_);
  xml_.append(R"(<row r=")").append(row_number_).append(R"(">)");
}

void Workbook::begin_cell(size_t column, std::string_view type, Style style) {
  append_column_letters(column, xml_ += R"(<c r=")");
  (xml_ += row_number_) += type;
  if (style != Style::plain) {
    (xml_ += R"(" s=")") += static_cast<char>('0' + static_cast<int>(style));
  }
  xml_ += R"(">)";
}

void Workbook::add_text(size_t column, std::string_view text, Style style) {
  begin_cell(column, R"(" t="inlineStr)", style);
  append_xml(text, xml_ += R"(<is><t xml:space="preserve">)");
  xml_ += "</t></is></c>";
}

void Workbook::add_number(size_t column, std::string_view digits, Style style) {
  begin_cell(column, "", style);
  xml_.append("<v>").append(digits).append("</v></c>");
}

void Workbook::add_truth(size_t column, bool truth) {
  begin_cell(column, R"(" t="b)", Style::plain);
  xml_ += truth ? "<v>1</v></c>" : "<v>0</v></c>";
}

void Workbook::end_row() {
  constexpr size_t kPieceBytes = 1 << 16;
  if (!xml_.ends_with("</c>")) {  // some readers drop a last row that has no cell
    xml_.append(R"(<c r="A)").append(row_number_).append(R"("/>)");
  }
  if ((xml_ += "</row>").size() >= kPieceBytes) {
    zip_.write(xml_);
    xml_.clear();
  }
}

void Workbook::keep_sheets(size_t count) {
  zip_.keep_members(count);
  sheets_.resize(count);
}

void Workbook::add_part(const char* name, const std::string& xml) {
  zip_.begin_member(name);
  zip_.write(std::string(kDeclaration) + xml);
  zip_.end_member();
}

void Workbook::close() {
  std::string sheets;
  std::string targets = relation(0, "styles", "styles.xml");
  std::string types =
      content_type("workbook.xml", "sheet.main") + content_type("styles.xml", "styles");
  for (size_t number = 1; number <= sheets_.size(); ++number) {
    append_xml(sheets_[number - 1], sheets += R"(<sheet name=")");
    sheets.append(R"(" sheetId=")")
        .append(std::to_string(number))
        .append(R"(" r:id="r)")
        .append(std::to_string(number))
        .append(R"("/>)");
    targets += relation(number, "worksheet", sheet_path(number));
    types += content_type(sheet_path(number), "worksheet");
  }
  add_part("xl/workbook.xml", std::string("<workbook") + kMainNamespace + R"( xmlns:r=")" +
                                  kRelations +
                                  R"("><bookViews><workbookView/></bookViews><sheets>)" + sheets +
                                  "</sheets></workbook>");
  add_part("xl/styles.xml",
           std::string("<styleSheet") + kMainNamespace + '>' + kStyles + "</styleSheet>");
  add_part("xl/_rels/workbook.xml.rels", relations(targets));
  add_part("_rels/.rels", relations(relation(1, "officeDocument", "xl/workbook.xml")));
  add_part(
      "[Content_Types].xml",
      R"(<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">)"
      R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
      R"(<Default Extension="xml" ContentType="application/xml"/>)" +
          types + "</Types>");
  zip_.close();
}

}  // namespace frontend
