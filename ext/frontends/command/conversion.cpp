#include "ext/frontends/command/conversion.h"

#include <algorithm>
#include <utility>

#include "decoders/base/ascii.h"
#include "ext/frontends/migration/planner.h"
#include "ext/frontends/outputs/folder_writer.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {

bool needs_plan(const Request& request, const OutputKind& output) {
  return output.dialect != nullptr &&
         (output.is_text || !request.wishes.is_plain() || request.wishes.reports);
}

Conversion::Conversion(const Request& request, const OutputKind& output, const Database& database,
                       const Attached& attached, Notes& notes)
    : request_(request), output_(output), database_(database), attached_(attached), notes_(notes) {
  for (const Entry& entry : attached.entries()) {
    if (!entry.error) {
      entries_.emplace(entry.name, &entry);
    } else if (!entry.name.empty()) {
      fates_.push_back(
          {entry.name, entry.path, legacy::concat("could not be read: ", entry.error->what())});
    }
  }
  for (const Entry& entry : attached.unchosen()) {
    fates_.push_back({entry.name, entry.path, "was not chosen"});
  }
}

void Conversion::run(const std::filesystem::path& path) {
  if (needs_plan(request_, output_)) {
    make_plan_for(output_.dialect());
  }
  if (entries_.empty() || (plan_ && plan_->tables.empty())) {
    return;
  }
  const auto encoding = request_.options.find("encoding");
  const Target target{path,
                      request_.csv,
                      request_.wishes.keeps_digits,
                      encoding != request_.options.end() ? encoding->second : "",
                      plan_ ? &*plan_ : nullptr,
                      options_text(request_.export_options),
                      request_.export_options.contains("columns")};
  const std::unique_ptr<TableWriter> sink =
      names_folder(path_of(request_.last)) ? folder_writer(target, output_) : output_.open(target);
  uint64_t records = 0;
  for (const Entry& entry : attached_.entries()) {
    records += entry.records;
  }
  if (!path.empty() || !is_terminal(stdout)) {
    progress_.emplace(records);
  }
  if (plan_) {
    copy_planned(*sink);
  } else {
    copy_each(*sink);
  }
  sink->finish(notes_);
  progress_.reset();
}

void Conversion::make_plan_for(const Dialect& dialect) {
  const Progress progress;
  if (needs_columns(dialect, request_.wishes)) {
    Notes unheard;
    application_ = application_of(request_, database_, attached_, needs_structure(request_.wishes),
                                  request_.wishes.structure ? notes_ : unheard);
  } else {
    for (const Entry& entry : attached_.entries()) {
      if (!entry.error) {
        application_.tables.push_back(
            {{.schema = entry.schema, .name = entry.name, .heading = entry.heading}});
      }
    }
  }
  plan_ = make_plan(database_, application_, attached_.names(), dialect, request_.wishes,
                    [this](const AppTable& table, const SourceError& error) {
                      leave_out(*entries_.at(table.name), error);
                    });
}

void Conversion::copy_planned(TableWriter& sink) {
  for (const PlannedTable& table : plan_.value().tables) {
    copy_table(*entries_.at(table.heading.name), table.heading, table.heading, table.name, sink);
  }
}

void Conversion::copy_each(TableWriter& sink) {
  const auto lowered = settle_table_names(attached_.names(), {}, true);
  for (const Entry& entry : attached_.entries()) {
    try {
      if (!entry.error) {
        const std::string& name = request_.wishes.lower ? lowered.at(entry.name) : entry.name;
        const Heading heading =
            entry.heading ? *entry.heading : heading_of_table(database_, entry.schema, entry.name);
        copy_table(entry, heading, renamed(heading, name), name, sink);
      }
    } catch (const SourceError& error) {
      leave_out(entry, error);
    }
  }
}

Heading Conversion::renamed(const Heading& heading, const std::string& name) const {
  Heading written = heading;
  const auto rename = [&](std::string& old, const std::string& with) {
    if (const std::string words = renaming_words(old, with, "", true); !words.empty()) {
      notes_.warn(heading.name, words);
    }
    old = with;
  };
  if (request_.wishes.lower) {
    rename(written.name, name);
    for (size_t place = 0;
         const std::string& column : settle_names(names_in(heading), false, {}, true)) {
      rename(written.fields[place++].name, column);
    }
  }
  return written;
}

void Conversion::copy_table(const Entry& entry, const Heading& source, const Heading& written,
                            const std::string& name, TableWriter& sink) {
  const uint64_t before = std::exchange(records_done_, records_done_ + entry.records);
  const auto show_progress = [&](uint64_t done) {
    if (progress_) {
      progress_->set(before + done);
    }
  };
  const uint64_t rows =
      sink.copy({database_, entry.query.empty() ? select_all(entry.schema, source) : entry.query,
                 show_progress},
                written, notes_);
  fates_.push_back({entry.name, entry.path, "", name, rows});
  rows_written_ += rows;
  ++tables_written_;
}

void Conversion::leave_out(const Entry& entry, const SourceError& error) {
  if (!output_.module.empty()) {
    throw SourceError(error);
  }
  fates_.push_back({entry.name, entry.path, legacy::concat("is left out: ", error.what())});
  if (entry.is_backup && error.facts().kind == "missing" && attached_.entries().size() > 1) {
    notes_.warn(entry.name, std::string("this backup is left out: ") + error.what());
  } else {
    report_unreadable(entry.name, error, notes_);
  }
}

std::string Conversion::report() const {
  Account account{
      request_.last == "-" ? "standard output" : request_.last, {}, fates_, notes_.all()};
  std::stable_partition(account.tables.begin(), account.tables.end(),
                        [](const Account::Table& table) { return table.fate.empty(); });
  if (plan_) {
    account.plan = &*plan_;
    account.dialect = &output_.dialect();
  }
  for (const std::string& path : request_.paths) {
    try {
      for (Query files(database_, "SELECT * FROM main.legacy_files(?, ?)",
                       {path, options_text(attached_.options())});
           files.step();) {
        account.files.push_back({files.text(0), files.text(1), files.text(2), files.text(3)});
      }
    } catch (const SourceError& error) {
      account.files.push_back({path, "unreadable", "", error.what()});
    }
  }
  return report_of(account);
}

void Conversion::tell_findings() const {
  constexpr size_t kLongestSource = 70;
  for (const Finding& finding : plan_ ? plan_->findings : std::vector<Finding>()) {
    if (finding.sort != Finding::Sort::remark) {
      notes_.warn(finding.table,
                  finding.message +
                      (finding.source.empty()
                           ? ""
                           : ": " + shortened(legacy::trimmed(finding.source), kLongestSource)));
    }
  }
}

}  // namespace frontend
