#include "decoders/formats/dbf/index/upkeep.h"

#include "decoders/streams/sorter.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"

namespace legacy::dbf {
namespace {

using TagState = TagVerdict::State;

constexpr const char* kUnknownPlace = "its place depends on the program's sort order";
constexpr Remedy kByDetaching{
    "detach_index=yes",
    "; detach_index=yes writes anyway and renames the index aside, for the table's own program to "
    "rebuild"};

[[noreturn]] void refuse_tag(std::string_view title, std::string_view reason, bool needs_program) {
  if (!needs_program) {
    refuse_index(title, reason);
  }
  throw Error(Fault::read_only, concat(title, " cannot be kept current: ", reason), kByProgram)
      .mended_by({"", "; or detach_index=yes renames the index aside"});
}

void invert_key(std::string& entry) {
  std::for_each(entry.begin(), entry.end() - kEntryNumberBytes,
                [](char& c) { c = static_cast<char>(~c); });
}

}  // namespace

// Readers take them too, so they are held only during the commit. A Harbour program may choose any
// of these for either kind: Clipper's, Visual FoxPro's, Comix's, and its own for large files.
std::vector<Transaction::LockRange> index_locks(size_t part) {
  constexpr uint64_t kPool = 0x10001;
  return {{part, 1'000'000'000, 1, true},
          {part, 0x7FFFFFFE, 1, true},
          {part, 0xFFFEFFFF, kPool, true},
          {part, 0x7FFFFFFF00000001, kPool, true}};
}

void refuse_index(std::string_view title, std::string_view reason) {
  fail(Fault::read_only, title, " cannot be kept current: ", reason, kByDetaching);
}

// No two of a transaction's files have one name.
const std::shared_ptr<PendingFile>& pending_index(const Transaction& transaction,
                                                  const FoundIndex& index) {
  size_t part = 0;
  while (case_folded(file_name_of(transaction.files().at(part).path)) !=
         case_folded(file_name_of(index.path))) {
    ++part;
  }
  return transaction.pending(part);
}

IndexUpkeep::IndexUpkeep(const DbfTable& table, Transaction& transaction,
                         std::span<const FoundIndex> indexes, Purpose purpose)
    : table_(table),
      transaction_(transaction),
      scope_(key_scope_of(table)),
      order_(table.files().path, table.options()) {
  // The note is what the keys depend on, and then each tag's habits.
  std::string note = concat(scope_.encoding.name(), scope_.encoding_is_named ? '=' : '?',
                            table.options().value(kProgram).value_or(""), ' ');
  const std::string earlier = purpose == Purpose::edit ? transaction.verification() : "";
  const bool is_verified = earlier.starts_with(note);
  std::string_view habits = is_verified ? std::string_view(earlier).substr(note.size()) : "";
  Records all = records();
  for (const FoundIndex& found : indexes) {
    const std::shared_ptr<PendingFile>& pending = pending_index(transaction, found);
    try {
      indexes_.emplace_back(found, pending, pending.get(), scope_);
    } catch (const Error& error) {
      if (error.fault() != Fault::damaged && error.fault() != Fault::unsupported) {
        throw;
      }
      refuse_index(concat("the index ", file_name_of(found.path)), error.what());
    }
    if (purpose != Purpose::alter) {
      is_verified ? indexes_.back().assume(habits) : indexes_.back().verify(all);
    }
  }
  const OpenIndex::KeptTag* faulty = nullptr;
  for (OpenIndex& index : indexes_) {
    for (const OpenIndex::KeptTag& tag : index.tags()) {
      if (tag.verdict.state == TagState::unsupported) {
        refuse_tag(tag.title, tag.verdict.reason, tag.verdict.needs_program);
      }
      if (tag.verdict.state == TagState::faulty) {
        require_no_uncounted(index, tag);
        faulty = faulty == nullptr ? &tag : faulty;
      }
      note += le_bytes(tag.verdict.habits);
    }
  }
  if (faulty != nullptr && purpose == Purpose::edit) {
    fail(Fault::read_only, faulty->title, ' ', faulty->verdict.reason,
         "; rebuild it with legacy_reindex",
         Remedy{"detach_index=yes", ", or give detach_index=yes to rename it aside"});
  }
  transaction.set_verification(purpose == Purpose::alter ? "" : std::move(note), faulty == nullptr);
}

Remedy IndexUpkeep::by_program() const { return scope_.program ? kByDetaching : kByProgram; }

// Harbour counts a table's records by the size of its file. Rebuilding would hide some from it.
void IndexUpkeep::require_no_uncounted(OpenIndex& index, const OpenIndex::KeptTag& tag) const {
  const std::shared_ptr<PendingFile>& data = transaction_.pending(0);
  Records all(Reader(data), scope_.header.records,
              static_cast<uint32_t>(std::min<uint64_t>(
                  scope_.header.records.records_that_fit(data->size()), UINT32_MAX)));
  try {
    if (all.count() <= records().count() || !holds_just_the_records(index.file(), *tag.keys, all)) {
      return;
    }
  } catch (const Error& error) {
    if (error.fault() == Fault::damaged) {
      return;
    }
    throw;
  }
  fail(Fault::damaged, tag.title, " holds ", all.count(), " records, but the header counts only ",
       records().count(),
       "; the table's own program may be using the rest, so let that pack the table first");
}

Records IndexUpkeep::records() const {
  const std::shared_ptr<PendingFile>& data = transaction_.pending(0);
  return {Reader(data), scope_.header.records,
          ByteView(data->bytes_at(kCountOffset, 4)).le<uint32_t>(0)};
}

void IndexUpkeep::draft(ByteView before, ByteView after, uint32_t number) {
  changes_.clear();
  for (OpenIndex& index : indexes_) {
    for (const OpenIndex::KeptTag& tag : index.tags()) {
      Change change{&index.file(), &tag, {}, {}};
      // A doubt about the old key was settled when the stored one was verified.
      const char* old_doubt =
          before.empty() ? nullptr : tag.keys->make(before, number, change.removed);
      const char* doubt = tag.keys->make(after, number, change.added);
      if (doubt != nullptr && (doubt != old_doubt || change.removed != change.added)) {
        fail(Fault::constraint, "the key of ", tag.title,
             " cannot be computed for certain: ", doubt,
             doubt == kProgramsDiffer ? by_program() : kByDetaching);
      }
      if (change.removed != change.added) {
        admit(change);
        changes_.push_back(std::move(change));
      }
    }
  }
}

void IndexUpkeep::admit(Change& change) {
  const TagKeys& keys = *change.tag->keys;
  const Tag& tag = keys.tag();
  if (change.added.empty()) {
    return;
  }
  const std::string_view key = key_of_entry(change.added);
  const bool is_in_question = order_.is_in_question(keys);
  if (is_in_question && order_.may_change_case_otherwise(keys, key)) {
    fail(Fault::constraint, "the key of ", change.tag->title,
         " cannot be computed for certain: ", kProgramsDiffer, by_program());
  }
  if (!tag.unique && !tag.candidate && !is_in_question) {
    return;
  }
  const IndexFile::Neighbours neighbours = change.file->keys_around(tag, key);
  if (neighbours.later == key && tag.candidate) {
    fail(Fault::constraint, "UNIQUE constraint failed: ", change.tag->title,
         " already has that key, perhaps for a deleted record");
  }
  if (neighbours.later == key) {
    change.added.resize(tag.unique ? 0 : change.added.size());
  } else if (!order_.is_certain(keys, key, neighbours.earlier.value_or(std::string(key))) ||
             !order_.is_certain(keys, key, neighbours.later.value_or(std::string(key)))) {
    fail(Fault::constraint, "the key of ", change.tag->title,
         " cannot be stored for certain: ", kUnknownPlace, by_program());
  }
}

void IndexUpkeep::write_draft() {
  for (const Change& change : changes_) {
    const Tag& tag = change.tag->keys->tag();
    naming(change.tag->title, [&] {
      if (!change.removed.empty() && !change.file->erase(tag, change.removed) && !tag.unique) {
        fail(Fault::damaged, "it lacks record ", number_of_entry(change.removed),
             "; rebuild it with legacy_reindex");
      }
      if (!change.added.empty()) {
        change.file->insert(tag, change.added);
      }
      change.file->count_change();
    });
  }
}

// The keys and order of a tag that was exact are those of its program, so doubts count only in
// others.
void IndexUpkeep::feed(const OpenIndex::KeptTag& kept, const IndexFile::Sink& sink) {
  TagKeys& keys = *kept.keys;
  const Tag& tag = keys.tag();
  const bool is_mended = kept.verdict.state != TagState::exact;
  Sorter sorter(tag.key_bytes + kEntryNumberBytes, kMaxSortBytes, folder_of(table_.files().path));
  std::string entry;
  records().for_each([&](ByteView record, uint32_t number) {
    const char* doubt = is_mended ? keys.make(record, number, entry)
                                  : keys.make(keys.habits()[0], record, number, entry);
    if (doubt != nullptr && is_mended) {
      refuse_tag(kept.title,
                 concat("the key of record ", number, " cannot be computed for certain: ", doubt),
                 doubt == kProgramsDiffer && !scope_.program);
    }
    if (!entry.empty() && tag.stored_descending) {
      invert_key(entry);
    }
    if (!entry.empty()) {
      sorter.add(entry);
    }
  });
  std::string last;
  sorter.drain([&](std::string_view sorted) {
    entry = sorted;
    if (tag.stored_descending) {
      invert_key(entry);
    }
    const bool repeats = !last.empty() && key_of_entry(last) == key_of_entry(entry);
    if (is_mended && repeats && tag.candidate) {
      fail(Fault::constraint, "UNIQUE constraint failed: records ", number_of_entry(last), " and ",
           number_of_entry(entry), " have the same key in ", kept.title);
    }
    if (is_mended && !last.empty() &&
        !order_.is_certain(keys, key_of_entry(last), key_of_entry(entry))) {
      refuse_tag(kept.title, concat("record ", number_of_entry(entry), ": ", kUnknownPlace), true);
    }
    if (!repeats || !tag.unique) {
      sink(entry);
    }
    last.swap(entry);
  });
}

void IndexUpkeep::rebuild(OpenIndex& index) {
  index.file().count_change();
  index.file().rebuild(
      [&](size_t tag, const IndexFile::Sink& sink) { feed(index.tags()[tag], sink); });
}

uint64_t IndexUpkeep::rebuild() {
  uint64_t tags = 0;
  for (OpenIndex& index : indexes_) {
    rebuild(index);
    tags += index.tags().size();
  }
  return tags;
}

void IndexUpkeep::rebuild_faulty() {
  for (OpenIndex& index : indexes_) {
    if (std::any_of(index.tags().begin(), index.tags().end(),
                    [](const auto& tag) { return tag.verdict.state == TagState::faulty; })) {
      rebuild(index);
    }
  }
}

}  // namespace legacy::dbf
