#include "decoders/formats/fdb/edit.h"

#include "decoders/storage/open_files.h"

namespace legacy::fdb {

std::shared_ptr<Edit> Edit::find(const std::string& place, const Options& options) {
  return options.open_files
             ? std::dynamic_pointer_cast<Edit>(options.open_files->replacement_of(place))
             : nullptr;
}

std::shared_ptr<Edit> Edit::join(const std::string& path, const Options& options) {
  const std::string place = Replacement::place_of(path);
  std::shared_ptr<Edit> edit = find(place, options);
  if (!edit) {
    edit = std::make_shared<Edit>(place);
    if (options.open_files) {
      options.open_files->set_replacement(place, edit);
    }
  }
  return edit;
}

Edit::Edit(const std::string& place) {
  contents_ = std::make_shared<Contents>(file_.emplace(place).original());
}

TableContents& Edit::add_table(std::string name, std::vector<StoredColumn> columns) {
  is_synced_ = false;
  return contents_->tables.emplace_back(
      TableContents{.name = std::move(name), .columns = std::move(columns), .is_new = true});
}

void Edit::drop_table(TableContents& table) noexcept {
  is_synced_ = false;
  table.is_dropped = true;
}

void Edit::note(Undo undo) {
  ++undo.table->revision;
  is_synced_ = false;
  undos_.push_back(std::move(undo));
}

void Edit::set_row(TableContents& table, size_t row, std::span<const Cell> cells) {
  if (row < table.is_erased.size()) {
    note({Undo::Kind::changed, &table, row, {table.row(row).begin(), table.row(row).end()}});
  } else {
    note({Undo::Kind::added, &table, row, {}});
    table.cells.resize((row + 1) * table.columns.size());
    table.is_erased.push_back(false);
  }
  std::copy(cells.begin(), cells.end(), table.row(row).begin());
}

void Edit::erase_row(TableContents& table, size_t row) {
  note({Undo::Kind::erased, &table, row, {}});
  table.is_erased[row] = true;
}

void Edit::undo_to(size_t count) noexcept {
  for (; undos_.size() > count; undos_.pop_back()) {
    const auto& [kind, table, row, cells] = undos_.back();
    ++table->revision;
    is_synced_ = false;
    if (kind == Undo::Kind::added) {
      table->is_erased.resize(row);
      table->cells.resize(row * table->columns.size());
    } else if (kind == Undo::Kind::erased) {
      table->is_erased[row] = false;
    } else {
      std::copy(cells.begin(), cells.end(), table->row(row).begin());
    }
  }
}

bool Edit::is_changed() const {
  return std::any_of(undos_.begin(), undos_.end(),
                     [](const Undo& undo) { return !undo.table->is_dropped; }) ||
         std::any_of(contents_->tables.begin(), contents_->tables.end(),
                     [](const TableContents& table) { return table.is_new && !table.is_dropped; });
}

void Edit::savepoint(int number) {
  savepoints_.resize(std::max(savepoints_.size(), static_cast<size_t>(number) + 1), undos_.size());
}

void Edit::release(int number) {
  savepoints_.resize(std::min(savepoints_.size(), static_cast<size_t>(std::max(number, 0))));
}

// A table that was created after the savepoint is taken back by its own writer.
void Edit::rollback_to(int number) {
  release(number + 1);
  if (number < 0 || savepoints_.size() > static_cast<size_t>(number)) {
    undo_to(savepoints_.empty() ? 0 : savepoints_.back());
  }
}

void Edit::sync() {
  if (file_ && !is_synced_) {
    is_changed() ? file_->put(contents_->bytes()) : file_->restore();
    is_synced_ = true;
  }
}

void Edit::rollback() noexcept {
  if (!file_) {
    return;
  }
  undo_to(0);
  try {
    file_->restore();
  } catch (const std::exception&) {
    is_synced_ = true;  // the file is whole, with the changes
  }
  file_.reset();
}

}  // namespace legacy::fdb
