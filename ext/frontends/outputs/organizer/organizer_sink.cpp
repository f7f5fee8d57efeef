#include "ext/frontends/outputs/organizer/organizer_sink.h"

#include "decoders/base/md5.h"
#include "ext/frontends/support/text.h"

namespace frontend {

OrganizerSink::OrganizerSink(const Target& target, std::string_view opening,
                             std::string_view closing)
    : out_(target.path), closing_(closing) {
  out_.pending = opening;
}

void OrganizerSink::begin(const Heading& heading) {
  heading_ = &heading;
  table_ = {};
}

// A newer device keeps each record for its older application too, and a folder may hold two
// backups. Such a record is left out only if an earlier table's has all its values.
void OrganizerSink::add(std::span<const Cell> row, uint64_t /*number*/) {
  row_ = row;
  std::set<std::string> values;
  for (size_t column = 0; column < row.size(); ++column) {
    const std::string& name = heading_->fields[column].name;
    if (row[column].type != Cell::Type::null) {
      values.insert(name.substr(0, name.find_first_of("123456789")) + '=' +
                    plain_text(row[column]));
    }
  }
  std::string digest;
  append_hex(legacy::md5(text("_id") + '\n' + identity()), digest);
  const auto [first, last] = earlier_.equal_range(digest);
  if (std::any_of(first, last, [&](const auto& known) {
        return std::includes(known.second.begin(), known.second.end(), values.begin(),
                             values.end());
      })) {
    ++table_.doubles;
    return;
  }
  const size_t namesakes = earlier_.count(digest) + table_.records.count(digest);
  table_.records.emplace(digest, std::move(values));
  write(legacy::concat("palm-", lower_ascii(digest),
                       namesakes > 0 ? legacy::concat('-', namesakes + 1) : ""),
        table_.lines);
}

void OrganizerSink::end(Notes& notes) {
  out_.pending += table_.lines.text();
  out_.drain();
  earlier_.merge(table_.records);
  for (const std::string& warning : table_.warnings) {
    notes.warn(heading_->name, warning);
  }
  if (table_.doubles > 0) {
    notes.tell(heading_->name,
               "left out, since another table has the same: " + counted(table_.doubles, "record"));
  }
}

void OrganizerSink::finish(Notes& notes) {
  if (earlier_.empty()) {
    notes.warn("", "there are no records, so a phone may refuse the file");
  }
  out_.pending += closing_;
  out_.close();
}

const Field* OrganizerSink::field(std::string_view column) const {
  const auto found = std::find_if(heading_->fields.begin(), heading_->fields.end(),
                                  [column](const Field& each) { return each.name == column; });
  return found != heading_->fields.end() ? &*found : nullptr;
}

std::string OrganizerSink::text(std::string_view column) const {
  const Field* const own = field(column);
  const Cell cell =
      own != nullptr ? row_[static_cast<size_t>(own - heading_->fields.data())] : Cell();
  return cell.type == Cell::Type::blob ? std::string(cell.bytes) : plain_text(cell);
}

void OrganizerSink::add_marks(ContentLines& lines) const {
  lines.add_text("CATEGORIES", text("category"));
  lines.add_text("CLASS", text("private") == "1" ? "PRIVATE" : "");
}

}  // namespace frontend
