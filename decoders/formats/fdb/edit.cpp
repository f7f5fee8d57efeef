#include "decoders/formats/fdb/edit.h"

#include "decoders/commits/open_files.h"
#include "decoders/system/file.h"

namespace legacy::fdb {
namespace {

void overwrite_row(TableContents& table, size_t row, std::span<const Cell> cells, bool is_added) {
  const bool has_new_key =
      !cells.empty() &&
      (is_added || std::memcmp(cells.data(), table.row(row).data(), sizeof(Cell)) != 0);
  std::copy(cells.begin(), cells.end(), table.row(row).begin());
  if (has_new_key) {
    table.note_key(row);
  }
}

}  // namespace

std::shared_ptr<Edit> Edit::find(const std::string& place, const Options& options) {
  return options.open_files
             ? std::dynamic_pointer_cast<Edit>(options.open_files->replacement_of(place))
             : nullptr;
}

std::shared_ptr<Edit> Edit::join(const std::string& path, const Options& options) {
  const std::string place = Replacement::place_of(path);
  std::shared_ptr<Edit> edit = find(place, options);
  if (!edit) {
    edit = std::make_shared<Edit>(place, options.open_files);
    if (options.open_files) {
      options.open_files->set_replacement(place, edit);
    }
  }
  return edit;
}

std::shared_ptr<Contents> Edit::contents_at(const std::string& place, const Options& options) {
  if (const std::shared_ptr<Edit> edit = find(place, options)) {
    return edit->contents();
  }
  const std::shared_ptr<Numbering> numbering =
      options.open_files ? options.open_files->numberings().running(place) : nullptr;
  return numbering && numbering->kept && is_same_content(numbering->file, system_stamp_of(place))
             ? std::static_pointer_cast<Contents>(numbering->kept)
             : nullptr;
}

Edit::Edit(std::string place, std::shared_ptr<OpenFiles> open_files)
    : WholeFileTransaction(place), place_(std::move(place)), open_files_(std::move(open_files)) {
  contents_ = open_files_ ? take_kept_contents() : nullptr;
  has_old_numbers_ = contents_ != nullptr;
  if (!contents_) {
    contents_ = std::make_shared<Contents>(file().original());
  }
}

// Null if the file's own numbers are to be used.
std::shared_ptr<Contents> Edit::take_kept_contents() {
  Numberings& numberings = open_files_->numberings();
  numberings.recall(place_);
  const std::shared_ptr<Numbering> running = numberings.running(place_);
  const std::shared_ptr<Numbering> numbering = running ? running : numberings.remembered(place_);
  if (numbering != numberings.remembered(place_)) {
    numberings.forget(place_);
  }
  if (!numbering || !numbering->file) {
    return nullptr;
  }
  auto kept = std::static_pointer_cast<Contents>(numbering->kept);
  // A change soon after another can leave the stamp as it was.
  if (is_same_content(numbering->file, file().stamp()) &&
      (!kept || kept->bytes() == *file().original())) {
    return kept;
  }
  numberings.forget(place_);
  if (numbering->was_shown) {
    *numbering = {FileStamp(), nullptr, true};
    lost_numbering_ = running;
  } else {
    *numbering = {};
  }
  return nullptr;
}

TableContents& Edit::add_table(std::string name, std::vector<StoredColumn> columns) {
  note_change();
  return contents_->tables.emplace_back(
      TableContents{.name = std::move(name), .columns = std::move(columns), .is_new = true});
}

void Edit::drop_table(TableContents& table) noexcept {
  note_change();
  table.is_dropped = true;
}

void Edit::remove_table(TableContents& table) {
  note({Undo::Kind::table_removed, &table, 0, {}});
  table.is_dropped = true;
}

void Edit::note(Undo undo) {
  ++undo.table->revision;
  note_change();
  undos_.push_back(std::move(undo));
}

void Edit::set_row(TableContents& table, size_t row, std::span<const Cell> cells) {
  const bool is_added = row >= table.is_erased.size();
  if (!is_added) {
    note({Undo::Kind::changed, &table, row, {table.row(row).begin(), table.row(row).end()}});
  } else {
    // For last_insert_rowid().
    if (open_files_ && !open_files_->numberings().remembered(place_)) {
      open_files_->numberings().remember(place_, false);
    }
    note({Undo::Kind::added, &table, row, {}});
    table.cells.resize((row + 1) * table.columns.size());
    table.is_erased.push_back(false);
  }
  overwrite_row(table, row, cells, is_added);
}

void Edit::erase_row(TableContents& table, size_t row) {
  note({Undo::Kind::erased, &table, row, {}});
  table.is_erased[row] = true;
}

// A table that was created after a savepoint is taken back by its own writer.
void Edit::undo_to(size_t count) noexcept {
  for (; undos_.size() > count; undos_.pop_back()) {
    const auto& [kind, table, row, cells] = undos_.back();
    ++table->revision;
    if (kind == Undo::Kind::added) {
      table->is_erased.resize(row);
      table->cells.resize(row * table->columns.size());
    } else if (kind == Undo::Kind::erased) {
      table->is_erased[row] = false;
    } else if (kind == Undo::Kind::table_removed) {
      table->is_dropped = false;
    } else {
      overwrite_row(*table, row, cells, false);
    }
  }
}

bool Edit::is_changed() const {
  return std::any_of(undos_.begin(), undos_.end(),
                     [](const Undo& undo) {
                       return !undo.table->is_dropped || undo.kind == Undo::Kind::table_removed;
                     }) ||
         std::any_of(contents_->tables.begin(), contents_->tables.end(),
                     [](const TableContents& table) { return table.is_new && !table.is_dropped; });
}

void Edit::undo_all() noexcept {
  undo_to(0);
  for (TableContents& table : contents_->tables) {
    table.is_dropped = table.is_dropped || table.is_new;
  }
}

void Edit::on_end(const std::optional<FileStamp>& stamp, bool was_replaced) noexcept {
  if (open_files_ && lost_numbering_.expired()) {
    Numberings& numberings = open_files_->numberings();
    for (const auto& numbering : {numberings.running(place_), numberings.remembered(place_)}) {
      if (numbering && numbering->file != FileStamp()) {
        numbering->file = stamp;
        numbering->kept = was_replaced || has_old_numbers_ ? contents_ : nullptr;
      }
    }
  }
  for (TableContents& table : contents_->tables) {
    table.is_new = false;
  }
  undos_.clear();
}

}  // namespace legacy::fdb
