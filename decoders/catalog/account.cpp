#include "decoders/catalog/account.h"

#include <set>

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/catalog/foreign.h"
#include "decoders/catalog/formats.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/glob.h"
#include "decoders/tree/location.h"

namespace legacy {
namespace {

using Role = FolderFile::Role;

// Zipping a folder puts that folder inside, and macOS adds one of its own.
std::vector<Met> top_of_archive(const std::string& zip) {
  std::vector<Met> all;
  for (std::string folder = zip; !folder.empty();) {
    std::vector<Met> met = walk(folder, Reaching::top);
    const auto is_content = [](const Met& each) {
      return each.kind != Met::Kind::stray && file_name_of(each.path) != "__MACOSX";
    };
    const auto first = std::find_if(met.begin(), met.end(), is_content);
    const bool descends = std::count_if(met.begin(), met.end(), is_content) == 1 &&
                          first->stamp.kind == FileStamp::Kind::folder;
    folder = descends ? first->path : "";
    if (descends) {
      met.erase(first);
    }
    all.insert(all.end(), met.begin(), met.end());
  }
  return all;
}

void add_match(const std::string& path, bool recursive, std::vector<Met>& met) {
  const Location place(path);
  met.push_back({path,
                 !place.is_archive() ? Met::Kind::file
                 : recursive         ? Met::Kind::archive
                                     : Met::Kind::deeper,
                 place.stamp().value_or(FileStamp())});
  try {
    if (met.back().kind == Met::Kind::archive) {
      const std::vector<Met> inside = walk(path, Reaching::subfolders);
      met.insert(met.end(), inside.begin(), inside.end());
    }
  } catch (const Error& error) {
    met.back().kind = Met::Kind::unreadable;
    met.back().error = error;
  }
}

std::vector<Met> met_at(const std::string& path, bool recursive) {
  const Location place(path);
  if (place.holds_files()) {
    return recursive            ? walk(path, Reaching::subfolders_and_zips)
           : place.is_archive() ? top_of_archive(path)
                                : walk(path, Reaching::top);
  }
  std::vector<Met> met;
  for (const std::string& match : is_pattern(path) ? expand_pattern(path) : std::vector{path}) {
    add_match(match, recursive, met);
  }
  return met;
}

void look_for_foreign(Reader content, AccountedFile& file) {
  file.foreign = describe_foreign(file.path, content).value_or("");
  for (const Format* format : formats()) {
    if (file.role == Role::other && lowered(extension_of(file.path)) == "db" &&
        format->recognises(content)) {
      file.foreign = concat("it is ", format->description,
                            ", but is named as SQLite's files are; name it by itself to read it");
    }
  }
  if (!file.foreign.empty()) {
    file.role = Role::other;
  }
}

// A stray that is a table cannot be read all the same.
void recognise_stray(const Met& met, AccountedFile& file) {
  Reader content(met.open_stray());
  recognise_content(content, file, formats());
  if (file.holds_tables()) {
    file.role = Role::unreadable;
    file.error = met.error;
  } else {
    file.role = Role::other;
    look_for_foreign(std::move(content), file);
  }
}

AccountedFile account_of(const Met& met) {
  AccountedFile file{{met.path, met.stamp}, met.kind};
  try {
    if (met.kind == Met::Kind::file) {
      static_cast<FolderFile&>(file) = recognise_file(met.path, met.stamp, formats());
      if ((file.role == Role::other || file.role == Role::broken) && !is_left_unopened(met.path)) {
        look_for_foreign(Reader(file_stream(met.path)), file);
      }
    } else if (met.kind == Met::Kind::stray) {
      recognise_stray(met, file);
    } else if (met.kind == Met::Kind::unreadable) {
      throw met.error.value();
    } else if (met.kind == Met::Kind::special && format_by_extension(met.path) != nullptr &&
               !stamp_of(met.path)) {
      throw Error(Fault::missing, "it is a link to nothing").in_file(met.path);
    }
  } catch (const Error& error) {
    file.role = Role::unreadable;
    file.error = met.error.value_or(error.in_file(met.path));
  }
  return file;
}

// In a folder or zip that was not entered: a file that holds data, if there is one.
std::optional<std::string> first_data_in(const std::string& folder) {
  try {
    for (const Met& met : walk(folder, Reaching::subfolders_and_zips)) {
      may_stop();
      if (const AccountedFile file = account_of(met);
          (file.role != Role::unreadable && file.holds_tables()) || !file.foreign.empty()) {
        return file.path;
      }
    }
  } catch (const Error&) {
    return std::nullopt;  // it was not asked for, so that is no error
  }
  return std::nullopt;
}

void find_orphans(std::vector<AccountedFile>& files) {
  const auto name_of_file = [](const AccountedFile& file) {
    return folder_of(file.path) + case_folded(stem_of(file.path));
  };
  std::set<std::string> tables;
  for (const AccountedFile& file : files) {
    if (file.holds_tables()) {
      tables.insert(name_of_file(file));
    }
  }
  for (AccountedFile& file : files) {
    file.is_orphan = file.role == Role::other && file.met == Met::Kind::file &&
                     lists_word("dbt fpt smt mb px blb", lowered(extension_of(file.path))) &&
                     !is_left_unopened(file.path) && !tables.contains(name_of_file(file));
  }
}

}  // namespace

std::vector<AccountedFile> account_for(const std::string& path, const Options& options) {
  std::vector<AccountedFile> files;
  std::vector<FolderFile> matched;
  for (Met& met : met_at(path, options.is_on(kRecursive))) {
    may_stop();
    if (met.kind == Met::Kind::file && options.encoding != nullptr) {
      met.path = Location(met.path).spelled(options.encoding);
    }
    if (met.kind != Met::Kind::folder) {
      matched.push_back(files.emplace_back(account_of(met)));
    }
  }
  match_names(matched);
  for (size_t index = 0; index < files.size(); ++index) {
    if (files[index].met == Met::Kind::file && files[index].foreign.empty()) {
      static_cast<FolderFile&>(files[index]) = std::move(matched[index]);
    }
  }
  if (!is_pattern(path)) {
    find_orphans(files);
  }
  return files;
}

std::string warning_about(const AccountedFile& file, const Options& options) {
  if (!file.foreign.empty()) {
    return concat(options.as_typed(file.path), ": ", file.foreign);
  }
  if (file.is_orphan) {
    return concat(options.as_typed(file.path),
                  " belongs to a table, but no file of that name is one; the table is missing or "
                  "destroyed, or has another name and needs memo=");
  }
  const bool is_deeper = file.met == Met::Kind::deeper;
  const std::optional<std::string> data =
      is_deeper || file.met == Met::Kind::hidden ? first_data_in(file.path) : std::nullopt;
  if (!data) {
    return {};
  }
  return is_deeper ? concat("subfolders or zips hold tables that were passed over, such as ",
                            options.as_typed(*data), "; recursive=yes reads them too")
                   : concat(options.as_typed(file.path),
                            " is hidden, and its tables were passed over, such as ",
                            file_name_of(*data), "; name it to read them");
}

}  // namespace legacy
