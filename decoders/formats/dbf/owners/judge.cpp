#include "decoders/formats/dbf/owners/judge.h"

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/formats/dbf/owners/clues.h"
#include "decoders/formats/dbf/read/neighbours.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

using Role = FolderFile::Role;

Standing doubt_about_relation(const TableLayout& related) {
  return {.kind = Standing::Kind::doubtful,
          .reason = concat("its key may take fields from ", printable(file_name_of(related.path())),
                           ", and then only its own program can rebuild it"),
          .may_be_related = true};
}

// For an index whose alias names `rival`: true if `table` may yet have it as one on a related
// field.
bool may_relate_to(const FolderFile& file, const IndexWords& words, const TableLayout& table,
                   const TableLayout& rival) {
  return has_fitting_count(file, words, table) ||
         (may_hold_part_of(file, words, table) && is_plainly_not_of(file, words, rival));
}

}  // namespace

Judge::Judge(const std::string& table_path, const Options& options, Folder& folder)
    : path_(table_path),
      options_(options),
      folder_(folder),
      findings_(folder.findings<Findings>()),
      stamp_(stamp_of(table_path).value_or(FileStamp())) {}

Standing Judge::decide(const FolderFile& file, bool is_named) {
  if (is_named) {
    return with_own_name(file);
  }
  if (file.table.empty()) {
    return by_content(file);
  }
  const auto is_namesake = [name = case_folded(stem_of(file.path))](const std::string& path) {
    return case_folded(stem_of(path)) == name;
  };
  if (!is_namesake(path_)) {
    return with_other_name(file);
  }
  if (is_named_as_backup(path_)) {
    return {};
  }
  // Of several tables of one name, the content must tell.
  const bool has_twin =
      std::any_of(folder_.files().begin(), folder_.files().end(), [&](const FolderFile& each) {
        return each.role == Role::table && each.stamp.id != stamp_.id && is_namesake(each.path);
      });
  return has_twin || has_ending_of_index(file.path) ? by_content(file) : with_own_name(file);
}

Standing Judge::decide_listed(const FolderFile& file) {
  const IndexWords& words = words_of(file);
  const TableLayout* related = words.readable_as ? related_table(words) : nullptr;
  if (related == nullptr) {
    return {Standing::Kind::own};
  }
  const Match match = match_with(file, words, own_layout(), Depth::whole);
  return match.is_understood && !match.is_exact ? doubt_about_relation(*related)
                                                : Standing{Standing::Kind::own};
}

std::vector<std::string> Judge::likely_owners(const FolderFile& file) {
  const IndexWords words = words_of(file);
  const bool is_named = !file.table.empty();
  if (!words.readable_as && is_named) {
    return {file.table};
  }
  std::vector<const TableLayout*> fitting = rivals_for(file);
  std::erase_if(fitting, [&](const TableLayout* table) {
    return !words.is_index || !words.is_known || !table->has_fields_of(words);
  });
  if (!fitting.empty() && may_be_named_after(file.path, fitting[0]->path())) {
    const auto is_right = [](const Match& match) {
      return match.sample.entries > 0 && match.sample.right == match.sample.entries;
    };
    if (fitting.size() == 1 || is_right(match_with(file, words, *fitting[0], Depth::sample))) {
      return {fitting[0]->path()};
    }
  }
  if (is_named &&
      Judge(file.table, options_, folder_).decide(file, true).kind == Standing::Kind::own) {
    return {file.table};
  }
  std::vector<std::string> possible;
  for (const TableLayout* table : fitting) {
    may_stop();
    const Standing standing = Judge(table->path(), options_, folder_).decide(file, false);
    if (standing.kind == Standing::Kind::own) {
      return {table->path()};
    }
    if (standing.kind == Standing::Kind::doubtful) {
      possible.push_back(table->path());
    }
    if (possible.size() > 1 && !standing.is_stale) {
      break;
    }
  }
  return possible;
}

// Null unless a table other than this one has just the index's entries, and there are some.
const TableLayout* Judge::exact_rival(const FolderFile& file, const IndexWords& words) {
  const FoundIndex index{file.path, words.readable_as};
  const std::shared_ptr<Stream> stream = file_stream(file.path);
  for (const TableLayout* rival : rivals_for(file)) {
    may_stop();
    if (const Match match =
            rival->has_fields_of(words) ? match_of(index, stream, *rival, Depth::whole) : Match();
        match.is_exact && match.sample.entries > 0) {
      return rival;
    }
  }
  return nullptr;
}

// Null unless an alias in the index names another table, which is no mere copy of this one. An
// empty index shows nothing that would speak against its alias, so there a copy counts too, and so
// does the start of a name.
const TableLayout* Judge::related_table(const IndexWords& words, bool is_empty) {
  if (words.aliases.empty()) {
    return nullptr;
  }
  const bool takes_starts = is_empty && !has_alias_that_starts(words, path_);
  for (const auto& [other, layout] : others()) {
    const bool is_named =
        is_alias_in(words, other->path) ||
        (takes_starts && layout->has_fields_of(words) && has_alias_that_starts(words, other->path));
    if (is_named && (is_empty || !layout->has_same_fields(own_layout())) &&
        !equal_ignoring_case(stem_of(other->path), stem_of(path_))) {
      return layout.get();
    }
  }
  return nullptr;
}

// The name decides, unless the content plainly speaks against it.
Standing Judge::with_own_name(const FolderFile& file) {
  const IndexWords& words = words_of(file);
  if (!words.is_index || !words.is_known) {
    return {Standing::Kind::own};
  }
  if (!own_layout().has_fields_of(words)) {
    return with_own_name_alone(file, words);
  }
  if (is_plainly_not_of(file, words, own_layout())) {
    for (const TableLayout* rival : rivals_for(file)) {
      may_stop();
      if (is_rather_of(file, words, *rival, own_layout())) {
        return {Standing::Kind::doubtful, concat("it has this table's name, but the records of ",
                                                 printable(file_name_of(rival->path())))};
      }
    }
  }
  const TableLayout* related = words.readable_as ? related_table(words) : nullptr;
  return related != nullptr ? doubt_about_relation(*related) : Standing{Standing::Kind::own};
}

// The table lacks its fields.
Standing Judge::with_own_name_alone(const FolderFile& file, const IndexWords& words) {
  if (exact_rival(file, words) != nullptr) {
    return {};
  }
  Standing standing{Standing::Kind::own};
  if (needs_no_fields_of(file, words, own_layout())) {
    return standing;
  }
  for (const TableLayout* rival : rivals_for(file)) {
    may_stop();
    if (!rival->has_fields_of(words)) {
      continue;
    }
    if (match_with(file, words, *rival, Depth::whole).is_exact) {
      return {};
    }
    standing = {Standing::Kind::doubtful, concat("it has this table's name, but the fields of ",
                                                 printable(file_name_of(rival->path())))};
  }
  return standing;
}

// Likewise, the name decides.
Standing Judge::with_other_name(const FolderFile& file) {
  const IndexWords& words = words_of(file);
  if (!words.is_index || !words.is_known) {
    return {};
  }
  const bool has_fields = own_layout().has_fields_of(words);
  const Match own = has_fields ? match_with(file, words, own_layout(), Depth::sample) : Match();
  if ((!has_fields || own.is_mostly_wrong()) && !has_only_aliased_fields(words)) {
    return {};
  }
  const auto named = std::find_if(others().begin(), others().end(),
                                  [&](const auto& each) { return each.first->path == file.table; });
  if (named == others().end()) {
    return {};
  }
  const TableLayout& namesake = *named->second;
  if (!namesake.has_fields_of(words)) {
    const bool is_right = own.sample.entries > 0 && own.sample.right == own.sample.entries;
    return is_right || !needs_no_fields_of(file, words, namesake) ? by_content(file) : Standing();
  }
  return is_plainly_not_of(file, words, namesake) &&
                 is_rather_of(file, words, own_layout(), namesake)
             ? Standing{Standing::Kind::doubtful,
                        concat("it has the name of ", printable(file_name_of(file.table)),
                               ", but this table's records")}
             : Standing();
}

// Its key may use a variable of the program, or a field of a related table. Then only the number
// of its entries points to its table.
Standing Judge::with_other_fields(const FolderFile& file, const IndexWords& words) {
  const auto is_own = [this](const std::string& name) {
    return own_layout().scope().names.has(name);
  };
  if (!words.readable_as ||
      (!words.fields.empty() && std::none_of(words.fields.begin(), words.fields.end(), is_own))) {
    return {};
  }
  const std::vector<const TableLayout*> rivals = rivals_for(file);
  const auto has_fields = [&](const TableLayout* rival) { return rival->has_fields_of(words); };
  const bool fits_a_rival = std::any_of(rivals.begin(), rivals.end(), has_fields);
  if (fits_a_rival && !words.fields.empty()) {
    return {};
  }
  const auto may_own_it = [&](const TableLayout* rival) {
    return has_fields(rival) && !is_plainly_not_of(file, words, *rival);
  };
  if (!has_fitting_count(file, words, own_layout()) &&
      (!fits_a_rival || !may_hold_part_of(file, words, own_layout()) ||
       std::any_of(rivals.begin(), rivals.end(), may_own_it))) {
    return {};
  }
  // An empty index of nothing but related fields would else stop every empty table.
  if (words.fields.empty() && own_layout().records().count() == 0) {
    const TableLayout* related = related_table(words, true);
    if (!fits_a_rival || (related != nullptr && has_fields(related)
                              ? may_own_it(related)
                              : std::any_of(rivals.begin(), rivals.end(), may_own_it))) {
      return {};
    }
  }
  if (exact_rival(file, words) != nullptr) {
    return {};
  }
  return {.kind = Standing::Kind::doubtful,
          .reason =
              "its key has a name that is no field here, but may be a variable or a related "
              "table's, and its number of entries fits",
          .may_be_related = true};
}

const IndexWords& Judge::words_of(const FolderFile& file) {
  Stamped<IndexWords>& known = findings_.words[file.path];
  if (!known.holds_for(file.stamp)) {
    known = stamped(file.stamp, words_of_index(file.path));
  }
  return known.facts;
}

const TableLayout& Judge::own_layout() {
  if (!layout_) {
    Options options = options_;
    options.salvage = true;
    layout_.emplace(DbfTable(path_, options, nullptr));
  }
  return *layout_;
}

// The other tables, and the backups that have no table of their name.
const Judge::Tables& Judge::others() {
  if (!others_) {
    others_.emplace();
    for (const FolderFile& file : folder_.files()) {
      if (!is_dbf(file) || (file.role != Role::table && file.role != Role::backup) ||
          !file.table.empty() || file.stamp.id == stamp_.id) {
        continue;
      }
      may_stop();
      auto& known = findings_.layouts[file.path];
      if (!known.holds_for(file.stamp)) {
        const std::unique_ptr<DbfTable> table = open_neighbour(file.path);
        known = stamped(file.stamp, table && !table->files().compressed
                                        ? std::make_shared<const TableLayout>(*table)
                                        : nullptr);
      }
      if (known.facts) {
        others_->emplace_back(&file, known.facts);
      }
    }
  }
  return *others_;
}

// The likeliest owner first. A backup counts only for an index of its own name.
std::vector<const TableLayout*> Judge::rivals_for(const FolderFile& index) {
  const std::string& last_owner = findings_.last_owners[index.path];
  std::vector<std::pair<size_t, const TableLayout*>> ranked;
  for (const auto& [file, layout] : others()) {
    if (file->role == Role::table ||
        shared_start(stem_of(file->path), stem_of(index.path)) ==
            std::max(stem_of(file->path).size(), stem_of(index.path).size())) {
      ranked.emplace_back(
          file->path == last_owner ? SIZE_MAX : shared_start(file->path, index.path), layout.get());
    }
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<const TableLayout*> rivals;
  rivals.reserve(ranked.size());
  for (const auto& [rank, layout] : ranked) {
    rivals.push_back(layout);
  }
  return rivals;
}

Standing Judge::by_content(const FolderFile& file) {
  const IndexWords& words = words_of(file);
  if (!words.is_index) {
    return {};
  }
  if (!own_layout().has_fields_of(words)) {
    return with_other_fields(file, words);
  }
  if (!words.is_known) {
    return {Standing::Kind::doubtful, "its key cannot be read"};
  }
  const FoundIndex index{file.path, words.readable_as};
  const std::shared_ptr<Stream> stream = file_stream(file.path);
  const Match own = match_of(index, stream, own_layout(), Depth::whole);
  if (!own.is_exact && own.has_wrong_length && own.sample.right * 2 <= own.sample.entries) {
    return related_table(words) != nullptr ? with_other_fields(file, words) : Standing();
  }
  const uint64_t implied = own.is_understood ? 0 : implied_records(file, words);
  std::string twin;
  for (const TableLayout* rival : rivals_for(file)) {
    may_stop();
    if (!rival->has_fields_of(words)) {
      continue;
    }
    // A program may open a copy under the alias of its original.
    const bool heeds_alias = !own.is_exact || !rival->has_same_fields(own_layout());
    const bool is_named = heeds_alias && is_alias_in(words, rival->path()) &&
                          !is_alias_in(words, path_) && words.fields.empty();
    Match other = match_of(index, stream, *rival, Depth::sample);
    const bool is_far_better = other.is_nearly_right() && own.is_mostly_wrong();
    if (!is_far_better && other.sample.right == other.sample.entries) {
      other = match_of(index, stream, *rival, Depth::whole);
    }
    const bool is_as_good = other.is_exact && (other.has_fitting_length || !own.has_fitting_length);
    const bool is_better =
        is_as_good && (is_named || (other.has_fitting_length && !own.has_fitting_length) ||
                       is_named_as_backup(path_));
    if (own.is_exact ? is_better
                     : is_far_better || other.is_exact ||
                           (is_named ? !may_relate_to(file, words, own_layout(), *rival)
                                     : is_count_of_only(implied, *rival, own_layout()))) {
      findings_.last_owners[file.path] = rival->path();
      return {};
    }
    if (is_as_good && twin.empty() &&
        !(heeds_alias && is_alias_in(words, path_) && !is_alias_in(words, rival->path()))) {
      twin = file_name_of(rival->path());
    }
  }
  return twin.empty() || !own.is_exact
             ? unclaimed(file, words, own)
             : Standing{Standing::Kind::doubtful,
                        concat("it fits ", printable(twin), " just as well")};
}

// Its key fits the fields, and it fits no other table better.
Standing Judge::unclaimed(const FolderFile& file, const IndexWords& words, const Match& own) {
  if (!own.is_understood) {
    return {Standing::Kind::doubtful, words.readable_as
                                          ? "its keys cannot be computed"
                                          : "its key fits the fields, and its kind is not read"};
  }
  if (const TableLayout* related = related_table(words, own.sample.entries == 0)) {
    return doubt_about_relation(*related);
  }
  if (own.is_exact) {
    return {Standing::Kind::own};
  }
  if (match_with(file, words, own_layout(), Depth::doubts).may_be_exact) {
    return {Standing::Kind::doubtful, "some of its keys cannot be computed for certain"};
  }
  return {Standing::Kind::doubtful,
          "its key fits the fields, but its entries are not the records of any table", true};
}

}  // namespace legacy::dbf
