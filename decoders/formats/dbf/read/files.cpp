#include "decoders/formats/dbf/read/files.h"

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/commits/transaction.h"
#include "decoders/formats/dbf/read/datasus.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/tree/location.h"
#include "decoders/tree/patience.h"

namespace legacy::dbf {
namespace {

// A pending file while its transaction lasts, and the file itself afterwards.
class PendingSource final : public Source {
 public:
  PendingSource(const std::shared_ptr<PendingFile>& pending, std::string path)
      : pending_(pending), path_(std::move(path)) {}

  std::shared_ptr<Stream> open() const override {
    const std::shared_ptr<Stream> pending = pending_.lock();
    return pending ? pending : file_stream(path_);
  }

 private:
  std::weak_ptr<PendingFile> pending_;
  std::string path_;
};

std::string memo_path_of(const std::string& table_path, const Header& header,
                         const Options& options) {
  const std::optional<std::string> given = options.value(kMemo);
  return given ? *given : find_memo_path(table_path, header);
}

// Stand-ins for the table's file and its memo file; null where the file itself is to be read.
std::array<SourcePtr, 2> find_stand_ins(Files& files, const Options& options) {
  std::array<SourcePtr, 2> sources;
  if (const auto transaction = files.shared->transaction()) {
    files.transaction = transaction;
    files.in_transaction = true;
    for (size_t part = 0; part < transaction->files().size(); ++part) {
      if (const TableFile& file = transaction->files()[part]; file.role != TableFile::Role::index) {
        sources.at(part) = std::make_shared<PendingSource>(transaction->pending(part), file.path);
      }
    }
    return sources;
  }
  const std::string journal_path = files.shared->journal_path();
  files.watch.add(journal_path);
  if (stamp_of(journal_path) && !Location(journal_path).can_be_written()) {
    if (!options.salvage) {
      fail(Fault::damaged, "the journal of an unfinished write lies beside it; unpack both",
           by_salvage(", or read the table as it is with salvage=yes"));
    }
  } else if (stamp_of(journal_path)) {
    const JournalFinding finding =
        examine_journal(journal_path, data_files_of(files.path, options));
    files.journal = finding.kind;
    if (finding.kind == JournalFinding::Kind::scrambled && !options.salvage) {
      throw scrambled_error(journal_path);
    }
    for (size_t part = 0; part < finding.before.size(); ++part) {
      if (finding.before[part]) {
        sources[part] = stream_source(finding.before[part]);
        files.watch.distrust();
      }
    }
  }
  return sources;
}

bool is_end(ByteView record) { return record.u8(0) == kEndMark || record.all(0); }

}  // namespace

Files::Files(std::string table_path, const Options& options)
    : path(std::move(table_path)), shared(OpenFiles::find(options.open_files.get(), path)) {
  const std::shared_ptr<void> mark = shared->mark_reader();
  watch.add(path);
  const auto [data_stand_in, memo_stand_in] = find_stand_ins(*this, options);
  data = data_stand_in ? data_stand_in : file_source(path, options.access());
  Reader reader(*data);
  header = read_header(reader);
  for (Field& field : header.fields) {
    field.ends_in_nul = equal_ignoring_case(extension_of(path), "pjx");
  }
  compressed = is_compressed(header, *data, path);
  if (compressed) {
    Expansion expansion = expand_datasus(data, header, options.salvage);
    data = std::move(expansion.source);
    expansion_problem = std::move(expansion.problem);
  } else {
    require_unencrypted(header, reader);
    if (reader.size() < header.data_end() && !data_stand_in && grows_to(path, header.data_end())) {
      data = file_source(path, options.access());
    }
  }
  if (header.has_memo_fields()) {
    memo.path = memo_path_of(path, header, options);
    const auto inspect = [this](Reader& file) {
      memo.layout = read_memo_layout(file, memo.path, header);
    };
    memo.open("memo", options.access(), watch, inspect, memo_stand_in);
  }
}

Error scrambled_error(const std::string& journal_path) {
  return {Fault::damaged,
          concat("a pack or an alteration was interrupted and another program has changed the "
                 "table since, so "
                 "records and memos may be in each other's places; keep ",
                 journal_path, ", which holds their old bytes"),
          by_salvage("; salvage=yes reads the table as it is")};
}

std::vector<TableFile> data_files_of(const std::string& table_path, const Options& options) {
  std::vector<TableFile> files = {{TableFile::Role::table, table_path}};
  // A commit that changes the layout may have left half a header.
  const JournalFinding finding = examine_journal(Journal::path_for(real_path(table_path)), files);
  Reader reader(!finding.before.empty() && finding.before[0] ? finding.before[0]
                                                             : file_stream(table_path));
  const Header header = read_header(reader);
  if (header.has_memo_fields()) {
    if (std::string memo = memo_path_of(table_path, header, options); stamp_of(memo)) {
      files.push_back({TableFile::Role::memo, std::move(memo)});
    }
  }
  return files;
}

Extent extent_of(const Files& files, bool exact) {
  const RecordArea& area = files.header.records;
  Reader reader(*files.data);
  const uint64_t fitting = area.records_that_fit(reader.size());
  Extent extent{files.header.count, std::min<uint64_t>(files.header.count, fitting)};
  while (extent.present < fitting &&
         !is_end(reader.at(area.offset_of(extent.present), area.stride))) {
    may_stop_at(extent.present);
    extent.present = exact ? extent.present + 1 : fitting;
  }
  return extent;
}

}  // namespace legacy::dbf
