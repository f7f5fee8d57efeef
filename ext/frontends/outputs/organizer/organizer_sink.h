#pragma once

#include <map>
#include <set>

#include "ext/frontends/outputs/organizer/content_lines.h"
#include "ext/frontends/rows/target.h"
#include "ext/frontends/support/output.h"

namespace frontend {

// Writes the records of a Palm organizer's tables, each as a card, an event or a to-do. The heading
// must have the column _id.
class OrganizerSink : public Sink {
 public:
  void begin(const Heading& heading) final;
  void add(std::span<const Cell> row, uint64_t number) final;
  void end(Notes& notes) final;
  void abandon() final { table_ = {}; }
  void finish(Notes& notes) final;

 protected:
  // The file starts and ends with these.
  OrganizerSink(const Target& target, std::string_view opening, std::string_view closing);

  // Of the present record: what stays when it is edited, and tells it from one with the same id on
  // another device.
  virtual std::string identity() const = 0;
  virtual void write(const std::string& uid, ContentLines& lines) = 0;

  // Null if the table has no such column.
  const Field* field(std::string_view column) const;
  // Empty for NULL too.
  std::string text(std::string_view column) const;
  // Its categories and its private mark.
  void add_marks(ContentLines& lines) const;
  void warn(std::string words) { table_.warnings.push_back(std::move(words)); }

 private:
  // For each record that has been written under a UID: its values.
  using Known = std::multimap<std::string, std::set<std::string>>;

  // It is written only when it has been read whole.
  struct Table {
    ContentLines lines;
    Known records;
    uint64_t doubles = 0;
    std::vector<std::string> warnings;
  };

  Output out_;
  std::string_view closing_;
  const Heading* heading_ = nullptr;
  std::span<const Cell> row_;
  Table table_;
  Known earlier_;
};

}  // namespace frontend
