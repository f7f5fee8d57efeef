#include <algorithm>

#include "decoders/base/ascii.h"
#include "ext/frontends/command/conversion.h"
#include "ext/frontends/outputs/registry.h"
#include "ext/frontends/support/output.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

void attach_for_module(const Request& request, std::string_view module, Attached& attached) {
  const Progress progress;
  for (const std::string& path : request.paths) {
    if (!attached.attach_sqlite(path)) {
      attached.attach(path);
    }
  }
  for (const Entry& entry : attached.entries()) {
    if (entry.error) {
      throw SourceError(*entry.error);
    }
    if (!entry.module.empty() && entry.module != module) {
      throw SourceError(entry.path + " is neither an " + legacy::uppered(module) +
                        " nor a SQLite file");
    }
  }
}

void require_one_table(const Attached& attached) {
  const auto tables = std::count_if(attached.entries().begin(), attached.entries().end(),
                                    [](const Entry& each) { return !each.name.empty(); });
  if (tables > 1) {
    throw WrongCall("a .csv holds one table, but there are " + std::to_string(tables) +
                    "; name one file or --table, or write to a folder/");
  }
}

void require_fitting_flags(const Request& request, const OutputKind& output) {
  const Wishes& wishes = request.wishes;
  const auto refuse_if = [](bool is_wrong, const char* words) {
    if (is_wrong) {
      throw WrongCall(words);
    }
  };
  refuse_if((wishes.structure || wishes.verify) && output.dialect == nullptr,
            "--structure and --verify are for SQLite, PostgreSQL and MySQL");
  refuse_if(!wishes.schema.empty() && output.name != "postgres", "--schema is for PostgreSQL");
  refuse_if(
      wishes.if_exists != Wishes::IfExists::fail && (output.dialect == nullptr || !output.is_text),
      "--if-exists is for the scripts of PostgreSQL and MySQL; --force replaces a file");
  refuse_if(!wishes.structure && !(request.keys.empty() && request.relations.empty()),
            "--key and --relation need --structure");
}

// A file that will be written, unless its path is empty.
class Destination {
 public:
  Destination(std::filesystem::path path, const Request& request) : path_(std::move(path)) {
    if (!path_.empty()) {
      draft_.emplace(path_, request.force);
    }
    for (const std::string& input : request.paths) {
      if (exists() && is_same_file(path_, path_of(input))) {
        refuse();
      }
    }
  }

  void require_unread(const Attached& attached) const {
    if (exists() && attached.reads(text_of(path_))) {
      refuse();
    }
  }
  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path draft_path() const { return draft_ ? draft_->path() : path_; }
  void publish() const {
    if (draft_) {
      draft_->publish();
    }
  }

 private:
  bool exists() const {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path_, ignored);
  }
  [[noreturn]] void refuse() const {
    throw WrongCall(text_of(path_) + " is one of the files to be read");
  }

  std::filesystem::path path_;
  std::optional<Draft> draft_;
};

void convert_tables(const Request& request, const OutputKind& output, const Destination& out,
                    const Destination& report, Notes& notes) {
  Database database(":memory:");
  Attached attached(database, for_copying(request.options));
  if (output.module.empty()) {
    attach_all(request, attached);
  } else {
    attach_for_module(request, output.module, attached);
  }
  attached.choose(request.tables, request.excluded);
  out.require_unread(attached);
  report.require_unread(attached);
  if (output.require_free != nullptr) {
    output.require_free(out.path());
  }
  if (output.holds_one_table) {
    require_one_table(attached);
  }
  if (output.module.empty()) {
    report_entries(attached, notes);
  }
  Conversion conversion(request, output, database, attached, notes);
  conversion.run(out.draft_path());
  if (conversion.tables_written() == 0) {
    throw std::runtime_error(attached.entries().empty() ? "no table is chosen"
                                                        : "no table could be read");
  }
  if (request.wishes.reports) {
    const std::string html = conversion.report();
    Output page(report.draft_path());
    page.pending = html;
    page.close();
  }
  conversion.tell_findings();
  notes.sum_up("Wrote " + counted(conversion.tables_written(), "table") + " with " +
               counted(conversion.rows_written(), "row") + " to " + request.last);
}

}  // namespace

void convert(const Request& request, Notes& notes) {
  const std::filesystem::path given = path_of(request.last);
  const OutputKind& output = output_for(given, request.output_kind);
  require_fitting_flags(request, output);
  const Destination out(given == "-"           ? ""
                        : given.has_filename() ? given
                                               : given.parent_path(),
                        request);
  const Destination report(path_of(request.report), request);
  if (request.wishes.reports &&
      (request.report == "-" || std::filesystem::is_directory(report.path()) ||
       (given != "-" && absolute_of(report.path()).lexically_normal() ==
                            absolute_of(out.path()).lexically_normal()))) {
    throw WrongCall("--report needs a file of its own");
  }
  try {
    convert_tables(request, output, out, report, notes);
    out.publish();
  } catch (const WrongCall&) {
    throw;
  } catch (const std::runtime_error& error) {
    notes.sum_up("");
    throw std::runtime_error(
        (given == "-" ? "the output is not whole: " : request.last + " was not written: ") +
        error.what());
  }
  report.publish();
}

}  // namespace frontend
