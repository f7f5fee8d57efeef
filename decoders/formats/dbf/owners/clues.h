#pragma once

#include <string>

#include "decoders/formats/dbf/owners/matching.h"

// Single signs that an index is, or is not, a table's. The Judge weighs them.
namespace legacy::dbf {

// How many letters are the same, in any case.
size_t shared_start(std::string_view a, std::string_view b);
// CLI2.NTX may be the second index of CLI.DBF, even if there is a CLI2.DBF.
bool may_be_named_after(const std::string& index, const std::string& table);
bool is_alias_in(const IndexWords& words, const std::string& table_path);
// As CU does CUST.DBF.
bool has_alias_that_starts(const IndexWords& words, const std::string& table_path);
bool has_only_aliased_fields(const IndexWords& words);

Match match_with(const FolderFile& file, const IndexWords& words, const TableLayout& table,
                 Depth depth);
// True if the index has an entry for each record, or for as many as its condition may leave.
bool has_fitting_count(const FolderFile& file, const IndexWords& words, const TableLayout& table);
// True if it has entries, may leave records out, and points at none that the table lacks.
bool may_hold_part_of(const FolderFile& file, const IndexWords& words, const TableLayout& table);
// For keys that cannot be computed: how many records its table must have, or 0 if that is open.
// It walks the whole index.
uint64_t implied_records(const FolderFile& file, const IndexWords& words);
// True if that number is `owner`'s but not `other`'s.
bool is_count_of_only(uint64_t records, const TableLayout& owner, const TableLayout& other);

// True if the index may be that of the table whose name it has, though the table lacks its fields.
bool needs_no_fields_of(const FolderFile& file, const IndexWords& words, const TableLayout& table);
// True if the index holds few or none of the table's records, though it should. Where its keys
// cannot be computed, the records' numbers must do.
bool is_plainly_not_of(const FolderFile& file, const IndexWords& words, const TableLayout& table);
// For an index that is plainly not of the table whose name it has. CITY.NTX may be the customers'
// by their city, but a stale index may well hold the records of an older copy.
bool is_rather_of(const FolderFile& file, const IndexWords& words, const TableLayout& rival,
                  const TableLayout& namesake);

}  // namespace legacy::dbf
