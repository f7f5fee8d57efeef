#include "decoders/formats/dbf/owners/matching.h"

#include "decoders/formats/dbf/index/open_index.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {

TableLayout::TableLayout(const DbfTable& table)
    : path_(table.files().path),
      header_(table.files().header),
      scope_(header_, table.schema().encoding, long_names_for_keys(table), std::nullopt) {}

// A field behind an alias may be a related table's, so one such field is enough, or none at all
// beside a plain one.
bool TableLayout::has_fields_of(const IndexWords& words) const {
  const auto is_own = [this](const std::string& name) { return scope_.names.has(name); };
  return std::all_of(words.fields.begin(), words.fields.end(), is_own) &&
         (!words.fields.empty() || words.aliased_fields.empty() ||
          std::any_of(words.aliased_fields.begin(), words.aliased_fields.end(), is_own));
}

bool TableLayout::has_same_fields(const TableLayout& other) const {
  return std::equal(header_.fields.begin(), header_.fields.end(), other.header_.fields.begin(),
                    other.header_.fields.end(), [](const Field& a, const Field& b) {
                      return a.stored_name == b.stored_name && a.type == b.type;
                    });
}

Records TableLayout::records() const {
  Reader reader(file_stream(path_));
  const uint64_t count = std::min<uint64_t>(
      header_.layout == Layout::dbase2 ? header_.count : reader.at(kCountOffset, 4).le<uint32_t>(0),
      header_.records.records_that_fit(reader.size()));
  return {std::move(reader), header_.records, static_cast<uint32_t>(count)};
}

Match match_of(const FoundIndex& index, const std::shared_ptr<Stream>& stream,
               const TableLayout& table, Depth depth) {
  Match match;
  if (!index.kind) {
    return match;
  }
  try {
    OpenIndex opened(index, stream, nullptr, table.scope());
    Records records = table.records();
    std::vector<TagKeys*> understood;
    for (const OpenIndex::KeptTag& tag : opened.tags()) {
      if (tag.keys) {
        understood.push_back(tag.keys.get());
        match.is_understood = true;
        match.has_fitting_length = match.has_fitting_length && tag.keys->has_fitting_length();
        match.has_wrong_length = match.has_wrong_length || tag.keys->has_wrong_length();
        sample_entries(opened.file(), *tag.keys, records, match.sample);
      }
    }
    match.is_exact = depth == Depth::whole && match.is_understood &&
                     match.sample.right == match.sample.entries &&
                     std::all_of(understood.begin(), understood.end(), [&](TagKeys* keys) {
                       return holds_just_the_records(opened.file(), *keys, records);
                     });
    match.may_be_exact = depth == Depth::doubts && match.is_understood &&
                         std::all_of(understood.begin(), understood.end(), [&](TagKeys* keys) {
                           return holds_just_the_records(opened.file(), *keys, records) ||
                                  differs_only_in_doubt(opened.file(), *keys, records);
                         });
  } catch (const Error& error) {
    if (error.fault() == Fault::io) {
      throw error.within(index.path);
    }
  }
  return match;
}

}  // namespace legacy::dbf
