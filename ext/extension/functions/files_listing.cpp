// legacy_files: a row for each file at a path, with its role.

#include <map>
#include <set>

#include "decoders/base/interrupt.h"
#include "decoders/catalog/account.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/tree/glob.h"
#include "decoders/tree/location.h"
#include "ext/extension/functions/destination.h"
#include "ext/extension/functions/listings.h"

namespace legacy::ext {
namespace {

using Role = FolderFile::Role;

struct FileFacts {
  std::string_view role = "other";
  std::string table;
  std::string message;
};

// The tables of a path by their files, as far as the query needs them.
class TablesByFile {
 public:
  TablesByFile(std::vector<ListedTable> tables, Options options)
      : tables_(std::move(tables)), options_(std::move(options)) {
    std::stable_partition(tables_.begin(), tables_.end(),
                          [](const ListedTable& table) { return !table.error; });
    for (const ListedTable& table : tables_) {
      if (table.error && table.options.empty() && by_file_.contains(table.path)) {
        continue;  // a zip's other member of that name
      }
      // A container may spell a path otherwise, and gives its own for a table that is missing.
      by_file_.emplace(table.options.empty() ? table.path : real_path(table.path), &table);
      if (table.listed_in != table.path) {
        containers_.insert(table.listed_in);
      }
    }
  }

  std::string name_for(const std::string& path) const {
    const std::vector<const ListedTable*> own = in(path);
    return own.size() == 1 && !containers_.contains(path) ? own[0]->name : "";
  }

  // A file of several tables is readable if any of them is.
  FileFacts facts_of(const AccountedFile& file) const {
    const std::vector<const ListedTable*> own = in(file.path);
    const bool is_container = containers_.contains(file.path);
    FileFacts facts{is_container || own.empty() ? "companion" : "unreadable", name_for(file.path)};
    for (const ListedTable* table : own) {
      try {
        const std::shared_ptr<Table> opened = table->open(options_);
        naming_file(table->path, [&] { return opened->data_record_count(); });
        facts.role = table->is_backup ? "backup" : "table";
      } catch (const Error& error) {
        facts.message = facts.message.empty() ? error.what() : facts.message;
      }
    }
    if (facts.message.empty() && !file.table.empty()) {
      facts.message = "it is a backup of " + options_.as_typed(file.table);
    } else if (facts.message.empty() && (own.size() > 1 || is_container)) {
      facts.message = "legacy_tables lists its tables";
    }
    return facts;
  }

 private:
  std::vector<const ListedTable*> in(const std::string& path) const {
    auto [first, last] = by_file_.equal_range(path);
    if (first == last) {
      std::tie(first, last) = by_file_.equal_range(real_path(path));
    }
    std::vector<const ListedTable*> own;
    std::for_each(first, last, [&](const auto& each) { own.push_back(each.second); });
    return own;
  }

  std::vector<ListedTable> tables_;
  Options options_;
  std::multimap<std::string, const ListedTable*> by_file_;
  std::set<std::string> containers_;
};

std::string_view why_not_read(Met::Kind kind) {
  switch (kind) {
    case Met::Kind::hidden:
      return "it is hidden, and was not entered; name it to read it";
    case Met::Kind::deeper:
      return "it was not entered; recursive=yes reads it";
    case Met::Kind::again:
      return "it was entered under another name";
    case Met::Kind::special:
      return "it is no regular file";
    case Met::Kind::stray:
      return "no path leads to this member of the zip";
    default:
      return "";
  }
}

FileFacts facts_of(const AccountedFile& file, const TablesByFile& tables) {
  if (file.error) {
    return {"unreadable", "", file.error->what()};
  }
  if (file.holds_tables()) {
    return tables.facts_of(file);
  }
  if (!file.foreign.empty()) {
    return {"unsupported", "", file.foreign};
  }
  if (file.role == Role::companion) {
    return {"companion", file.table.empty() ? "" : tables.name_for(file.table)};
  }
  const bool is_archive = file.met != Met::Kind::file && file.met != Met::Kind::stray &&
                          file.met != Met::Kind::special &&
                          file.stamp.kind == FileStamp::Kind::regular;
  return {is_archive ? "archive" : "other", "", std::string(why_not_read(file.met))};
}

RowSource start_files(const ListingCall& call) {
  const Request request(call.connection, call.arguments, Option::Scope::file);
  if (!is_pattern(request.path) && !stamp_of(request.path)) {
    list_tables(request.path, request.options);  // throws, with a hint at what was meant
  }
  std::vector<AccountedFile> files = account_for(request.path, request.options);
  const bool needs_tables = call.uses("role") || call.uses("table_name") || call.uses("message");
  const auto tables = needs_tables
                          ? std::make_shared<const TablesByFile>(
                                tables_among(files, request.path, request.options), request.options)
                          : nullptr;
  return [files = std::move(files), tables, options = request.options, warns = call.uses("warning"),
          next = size_t{0}]() mutable -> std::optional<ListingRows> {
    if (next == files.size()) {
      return std::nullopt;
    }
    const AccountedFile& file = files[next++];
    const FileFacts facts = tables ? facts_of(file, *tables) : FileFacts();
    return ListingRows{{text_or_null(options.as_typed(file.path)), text_or_null(facts.role),
                        text_or_null(facts.table), text_or_null(facts.message),
                        text_or_null(warns ? warning_about(file, options) : "")}};
  };
}

}  // namespace

constexpr Listing kFilesListing = {"legacy_files",
                                   "path TEXT, role TEXT, table_name TEXT, message TEXT",
                                   ", warning TEXT HIDDEN", start_files};

}  // namespace legacy::ext
