#pragma once

#include "ext/frontends/command/commands.h"
#include "ext/frontends/outputs/registry.h"
#include "ext/frontends/outputs/report/report.h"

namespace frontend {

// True if the tables are looked through and planned before any is written.
bool needs_plan(const Request& request, const OutputKind& output);

// Copies the attached tables to one output, and keeps an account of them.
class Conversion {
 public:
  // All must outlive it.
  Conversion(const Request& request, const OutputKind& output, const Database& database,
             const Attached& attached, Notes& notes);

  // An empty path stands for standard output.
  void run(const std::filesystem::path& path);
  uint64_t tables_written() const { return tables_written_; }
  uint64_t rows_written() const { return rows_written_; }
  std::string report() const;
  // Last, since the report has them in sections of their own.
  void tell_findings() const;

 private:
  void make_plan_for(const Dialect& dialect);
  void copy_planned(TableWriter& sink);
  void copy_each(TableWriter& sink);
  void copy_table(const Entry& entry, const Heading& source, const Heading& written,
                  const std::string& name, TableWriter& sink);
  void leave_out(const Entry& entry, const SourceError& error);
  Heading renamed(const Heading& heading, const std::string& name) const;

  const Request& request_;
  const OutputKind& output_;
  const Database& database_;
  const Attached& attached_;
  Notes& notes_;
  Application application_;
  std::optional<Plan> plan_;
  std::map<std::string, const Entry*> entries_;
  std::vector<Account::Table> fates_;
  std::optional<Progress> progress_;
  uint64_t records_done_ = 0;
  uint64_t tables_written_ = 0;
  uint64_t rows_written_ = 0;
};

}  // namespace frontend
