#include "decoders/formats/csv/layout.h"

#include "decoders/base/ascii.h"
#include "decoders/formats/csv/spellings.h"

namespace legacy::csv {
namespace {

constexpr size_t kRowsToTry = 100;
constexpr size_t kMostTitles = 12;

// Without a mark, UTF-16 shows by the zeros in its delimiters and line breaks.
Position find_units(Reader& file, Layout& layout) {
  const std::string_view start = file.up_to(0, 4096).chars();
  for (const auto& [mark, units] :
       {std::pair<std::string_view, Units>{"\xEF\xBB\xBF", Units::bytes},
        {"\xFF\xFE", Units::utf16_le},
        {"\xFE\xFF", Units::utf16_be}}) {
    if (start.starts_with(mark)) {
      layout.units = units;
      layout.has_byte_order_mark = true;
      return {mark.size()};
    }
  }
  std::array<size_t, 2> zeros{};
  for (size_t at = 0; at < start.size(); ++at) {
    zeros[at % 2] += start[at] == '\0' ? 1 : 0;
  }
  if (std::max(zeros[0], zeros[1]) * 16 > start.size()) {
    layout.units = zeros[1] > zeros[0] ? Units::utf16_le : Units::utf16_be;
  }
  return {};
}

// Excel's way to name the delimiter is a first line such as sep=;
std::optional<char> take_named_delimiter(Reader& file, Units units, Position& start) {
  RecordReader lines(file, units, kNoDelimiter, start);
  try {
    if (Record line;
        lines.next(line) && line.field(0).size() > 4 &&
        lowered(line.field(0).substr(0, 4)) == "sep=" &&
        line.field(0).find_first_not_of(line.field(0)[4], 4) == std::string_view::npos) {
      start = lines.position();
      return line.field(0)[4];
    }
  } catch (const Error&) {
    return std::nullopt;  // its fields are in quotes
  }
  return std::nullopt;
}

struct Sample {
  std::vector<Record> rows;
  std::vector<Position> ends;
  std::optional<Error> error;  // it came after those
};

Sample sample_of(RecordReader reader) {
  Sample sample;
  try {
    for (Record row; sample.rows.size() < kRowsToTry && reader.next_filled(row);) {
      sample.rows.push_back(row);
      sample.ends.push_back(reader.position());
    }
  } catch (const Error& error) {
    sample.error = error;
  }
  return sample;
}

bool could_be_header(const Record& row) {
  for (size_t index = 0; index < row.size(); ++index) {
    if (!trimmed(row.field(index)).empty() && !looks_like_value(row.field(index))) {
      return row.filled() > 1 && (index == 0 || trimmed(row.field(0)).empty());
    }
  }
  return false;
}

bool holds_a_value(const Record& row) {
  for (size_t index = 0; index < row.size(); ++index) {
    if (looks_like_value(row.field(index))) {
      return true;
    }
  }
  return false;
}

// A title has one cell or, if an empty row sets it off, fewer than the header. But "Smith, John"
// under "Name" is a value.
size_t count_titles(const Sample& sample) {
  size_t widest = 0;
  for (size_t next = 1; next < std::min(sample.rows.size(), kMostTitles); ++next) {
    const Record& row = sample.rows[next];
    widest = std::max(widest, sample.rows[next - 1].extent());
    const bool is_set_off = row.start.offset != sample.ends[next - 1].offset;
    if (could_be_header(row) &&
        (widest == 1 ? is_set_off || !row.field(1).starts_with(' ')
                     : is_set_off && widest < row.filled() && !holds_a_value(row))) {
      return next;
    }
  }
  return 0;
}

// How many rows have as many fields as the header, if that has several.
size_t rows_that_agree(const Sample& sample, bool may_have_titles) {
  const auto header =
      sample.rows.begin() + static_cast<ptrdiff_t>(may_have_titles ? count_titles(sample) : 0);
  return static_cast<size_t>(std::count_if(header, sample.rows.end(), [&](const Record& row) {
    return row.size() > 1 && row.size() == header->size();
  }));
}

// Commas are the likeliest inside values, so they lose a tie.
char likeliest_delimiter(Reader& file, Units units, Position start, bool may_have_titles) {
  char best = kNoDelimiter;
  size_t most = 0;
  for (const char delimiter : {'\t', ';', ',', '|'}) {
    if (const size_t rows =
            rows_that_agree(sample_of({file, units, delimiter, start}), may_have_titles);
        rows > most) {
      best = delimiter;
      most = rows;
    }
  }
  return best;
}

}  // namespace

Layout find_layout(Reader& file, std::optional<char> delimiter,
                   std::optional<uint64_t> first_line) {
  Layout layout;
  Position start = find_units(file, layout);
  const std::optional<char> named = take_named_delimiter(file, layout.units, start);
  if (first_line) {
    RecordReader lines(file, layout.units, kNoDelimiter, start);
    start = lines.skip_to_line(*first_line);
  }
  layout.delimiter = delimiter ? *delimiter
                     : named   ? *named
                               : likeliest_delimiter(file, layout.units, start, !first_line);
  const Sample sample = sample_of({file, layout.units, layout.delimiter, start});
  if (sample.rows.empty()) {
    throw sample.error.value_or(Error(Fault::usage, "the file has no header, and no rows"));
  }
  const size_t titles = first_line ? 0 : count_titles(sample);
  for (size_t title = 0; title < titles; ++title) {
    layout.title_lines.push_back(sample.rows[title].start.line);
  }
  layout.first_row = sample.rows[titles];
  layout.second_row = sample.ends[titles];
  layout.has_space_after_delimiter = true;
  for (size_t index = 1; index < layout.first_row.size(); ++index) {
    layout.has_space_after_delimiter &= layout.first_row.field(index).starts_with(' ');
  }
  if (delimiter && layout.first_row.size() == 1) {
    layout.passed_over_delimiter = likeliest_delimiter(file, layout.units, start, !first_line);
  }
  return layout;
}

}  // namespace legacy::csv
