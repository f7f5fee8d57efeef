#include "decoders/formats/dbf/owners/clues.h"

#include "decoders/base/ascii.h"
#include "decoders/system/paths.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

// A program opens that one with its table, whatever it holds.
bool is_structural_index_of(const FolderFile& file, const TableLayout& table) {
  return table.marks_structural_index() &&
         lists_word("cdx dcx mdx nsx", lowered(extension_of(file.path)));
}

EntryCount entries_of(const FolderFile& file, const IndexWords& words) {
  return count_entries({file.path, words.readable_as});
}

}  // namespace

size_t shared_start(std::string_view a, std::string_view b) {
  return static_cast<size_t>(std::mismatch(a.begin(), a.end(), b.begin(), b.end(),
                                           [](char x, char y) { return lower(x) == lower(y); })
                                 .first -
                             a.begin());
}

bool may_be_named_after(const std::string& index, const std::string& table) {
  return shared_start(stem_of(index), stem_of(table)) == stem_of(table).size();
}

bool is_alias_in(const IndexWords& words, const std::string& table_path) {
  const std::string name = lowered(stem_of(table_path));
  return words.table == name ||
         std::find(words.aliases.begin(), words.aliases.end(), name) != words.aliases.end();
}

bool has_alias_that_starts(const IndexWords& words, const std::string& table_path) {
  const std::string name = lowered(stem_of(table_path));
  return std::any_of(words.aliases.begin(), words.aliases.end(),
                     [&](const std::string& alias) { return name.starts_with(alias); });
}

bool has_only_aliased_fields(const IndexWords& words) {
  return words.fields.empty() && !words.aliased_fields.empty();
}

Match match_with(const FolderFile& file, const IndexWords& words, const TableLayout& table,
                 Depth depth) {
  return match_of({file.path, words.readable_as}, file_stream(file.path), table, depth);
}

bool has_fitting_count(const FolderFile& file, const IndexWords& words, const TableLayout& table) {
  const uint64_t entries = entries_of(file, words).entries;
  const uint64_t records = table.records().count();
  return words.may_skip_records && !words.fields.empty() ? entries <= records : entries == records;
}

bool may_hold_part_of(const FolderFile& file, const IndexWords& words, const TableLayout& table) {
  const uint32_t last = words.may_skip_records ? entries_of(file, words).last_record : 0;
  return last > 0 && last <= table.records().count();
}

uint64_t implied_records(const FolderFile& file, const IndexWords& words) {
  return words.readable_as && !words.may_skip_records ? entries_of(file, words).entries : 0;
}

bool is_count_of_only(uint64_t records, const TableLayout& owner, const TableLayout& other) {
  return records > 0 && records == owner.records().count() && records != other.records().count();
}

bool needs_no_fields_of(const FolderFile& file, const IndexWords& words, const TableLayout& table) {
  return has_only_aliased_fields(words) || is_structural_index_of(file, table);
}

bool is_plainly_not_of(const FolderFile& file, const IndexWords& words, const TableLayout& table) {
  const Match match = match_with(file, words, table, Depth::sample);
  if (match.is_understood) {
    return match.is_mostly_wrong() ||
           (match.sample.entries == 0 && !words.may_skip_records && table.records().count() > 0);
  }
  if (!words.readable_as) {
    return false;
  }
  const EntryCount count = entries_of(file, words);
  const uint64_t records = table.records().count();
  return count.last_record > records || (count.entries < records && !words.may_skip_records);
}

bool is_rather_of(const FolderFile& file, const IndexWords& words, const TableLayout& rival,
                  const TableLayout& namesake) {
  if (is_structural_index_of(file, namesake) ||
      (rival.has_same_fields(namesake) && !may_be_named_after(file.path, rival.path()))) {
    return false;
  }
  const bool has_fields = rival.has_fields_of(words);
  const Match match = has_fields ? match_with(file, words, rival, Depth::whole) : Match();
  return (match.is_exact && (match.sample.entries > 0 || !match.has_wrong_length)) ||
         (has_fields && !match.is_understood &&
          is_count_of_only(implied_records(file, words), rival, namesake)) ||
         (has_only_aliased_fields(words) && has_fitting_count(file, words, rival) &&
          !has_fitting_count(file, words, namesake));
}

}  // namespace legacy::dbf
