#include "decoders/formats/dbf/write/alter.h"

#include "decoders/base/ascii.h"
#include "decoders/formats/dbf/read/container.h"
#include "decoders/formats/dbf/read/shapes.h"
#include "decoders/formats/dbf/write/moving.h"
#include "decoders/formats/dbf/write/tag_changes.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

bool has_structural(std::span<const FoundIndex> indexes, const std::string& table) {
  return std::any_of(indexes.begin(), indexes.end(), [&](const FoundIndex& index) {
    return index.kind == IndexKind::cdx &&
           case_folded(stem_of(index.path)) == case_folded(stem_of(table));
  });
}

// The file for a table's first memo field. It appears before the commit, so a crash may have left
// it there already.
class FirstMemoFile {
 public:
  FirstMemoFile(const DbfTable& table, const NewLayout& layout)
      : path_(table.options().value(kMemo).value_or(
            find_memo_path(table.files().path, layout.header()))),
        content_(std::make_shared<PendingFile>(nullptr, folder_of(path_))) {
    MemoLayout blocks;
    content_->write(0, MemoWriter::new_header(layout.dialect().memo, stem_of(path_), blocks));
    writer_ = std::make_unique<MemoWriter>(*content_, blocks, layout.dialect().style);
  }

  MemoWriter* writer() { return writer_.get(); }

  void create(FolderChanges& folder) const {
    if (!stamp_of(path_)) {
      folder.create(path_, content_);
      return;
    }
    Reader there(file_stream(path_));
    bool is_same = there.size() == content_->size();
    content_->for_each_piece(0, [&](uint64_t offset, ByteView piece) {
      is_same = is_same && there.at(offset, piece.size()).chars() == piece.chars();
    });
    if (!is_same) {
      fail(Fault::usage, "it needs a memo file, but ", file_name_of(path_),
           " is there already; move that away");
    }
  }

 private:
  std::string path_;
  std::shared_ptr<PendingFile> content_;
  std::unique_ptr<MemoWriter> writer_;
};

}  // namespace

uint64_t alter_table(const DbfTable& table, std::span<const Alteration> changes,
                     std::vector<FoundIndex> indexes, Transaction& transaction, EncodingPin& pin,
                     MemoWriter* memos) {
  const Files& files = table.files();
  const bool had_structural = has_structural(indexes, files.path);
  const NewLayout layout(table, changes, had_structural);
  pin.before_pack();
  for (const Alteration& change : changes) {
    if (change.kind == Alteration::Kind::drop_index) {
      drop_tag(change.name, indexes, transaction);
    } else if (!is_ascii(change.kind == Alteration::Kind::rename ? change.argument : change.name)) {
      pin.before_change(true);
    }
  }
  TagChanges tags(table, layout, transaction, indexes);

  std::optional<FirstMemoFile> first_memos;
  if (layout.header().has_memo_fields() && !files.header.has_memo_fields()) {
    if (shapes_beside(files.path)) {
      fail(Fault::usage, "it is a shapefile's table, and GIS programs do not read memos");
    }
    memos = first_memos.emplace(table, layout).writer();
  }
  PendingFile& data = *transaction.pending(0);
  transaction.note_rearranging();
  move_records(table, layout, data, memos);
  if (had_structural && !has_structural(indexes, files.path)) {
    data.write(kFlagsOffset, le_bytes(static_cast<uint8_t>(layout.header_bytes()[kFlagsOffset] &
                                                           ~kHasStructuralIndex)));
  }
  if (first_memos) {
    first_memos->create(transaction.folder_changes());
  } else if (files.header.has_memo_fields() && !layout.header().has_memo_fields() &&
             !table.options().value(kMemo)) {
    transaction.folder_changes().remove_afterwards(files.memo.path);
  }
  if (!indexes.empty()) {
    tags.rebuild(DbfTable(files.path, table.options(), long_column_names));
  }
  return layout.sources().size();
}

}  // namespace legacy::dbf
