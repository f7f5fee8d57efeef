#include "decoders/formats/dbf/write/tag_changes.h"

#include "decoders/base/ascii.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

bool is_plain_name(std::string_view name) {
  return is_ascii(name) && !is_digit(name[0]) &&
         std::all_of(name.begin(), name.end(), is_in_word) &&
         !lists_word("and or not nil", lowered(name));
}

// For a key that is a number field and nothing else.
uint32_t key_bytes_for(const Field& field, const Tag& tag) {
  if (tag.kind == IndexKind::cdx) {
    return field.form == Form::integer && !tag.is_harbours ? 4 : 8;
  }
  if (!field.is_in_digits()) {
    fail(Fault::usage, "the length of such a key is not known");
  }
  return field.width;
}

Error cannot_follow(const Error& error, const OpenIndex::KeptTag& tag) {
  return error.as(Fault::usage)
      .preceded_by(concat(tag.title, ", on ", printable(tag.keys->tag().key), ", cannot follow: "))
      .followed_by("; DROP INDEX drops it");
}

// The stored keys have proved the old layout's habits, but nothing that only the new one calls on.
void require_same_records(const OpenIndex::KeptTag& old, Records& before, TagKeys& keys,
                          Records after) {
  std::string old_entry;
  std::string entry;
  after.for_each([&](ByteView record, uint32_t number) {
    const char* old_doubt =
        old.keys->make(old.keys->habits()[0], before.at(number), number, old_entry);
    const char* doubt = keys.make(keys.habits()[0], record, number, entry);
    if (entry.empty() != old_entry.empty()) {
      throw cannot_follow(
          Error(Fault::usage, concat("record ", number, " would ",
                                     entry.empty() ? "no longer" : "now", " meet its condition")),
          old);
    }
    if (doubt != nullptr && doubt != old_doubt) {
      throw cannot_follow(Error(Fault::usage, concat("the key of record ", number,
                                                     " cannot be computed for certain: ", doubt)),
                          old);
    }
  });
}

}  // namespace

void drop_tag(std::string_view name, std::vector<FoundIndex>& indexes, Transaction& transaction) {
  std::unique_ptr<IndexFile> holder;
  auto found = indexes.end();
  const Tag* wanted = nullptr;
  std::string names;
  for (auto index = indexes.begin(); index != indexes.end(); ++index) {
    const std::shared_ptr<PendingFile>& pending = pending_index(transaction, *index);
    std::unique_ptr<IndexFile> file =
        (index->kind == IndexKind::ntx ? open_ntx : open_cdx)(pending, pending.get());
    for (const Tag& tag : file->tags()) {
      const std::string_view own = tag.name.empty() ? stem_of(index->path) : tag.name;
      names += concat(names.empty() ? "; there are " : ", ", printable(own));
      if (case_folded(own) != case_folded(name) &&
          !(tag.name.empty() && case_folded(file_name_of(index->path)) == case_folded(name))) {
        continue;
      }
      if (wanted != nullptr) {
        fail(Fault::usage, file_name_of(found->path), " and ", file_name_of(index->path),
             " both have a tag ", printable(name));
      }
      std::tie(found, wanted) = std::pair(index, &tag);
    }
    holder = found == index ? std::move(file) : std::move(holder);
  }
  if (wanted == nullptr) {
    fail(Fault::usage, "it has no tag ", printable(name), names);
  }
  if (holder->tags().size() > 1) {
    holder->remove(*wanted);
    holder->count_change();
  } else {
    pending_index(transaction, *found)->revert_all();
    transaction.folder_changes().set_aside(found->path);
    indexes.erase(found);
  }
  transaction.set_verification("", false);
}

TagChanges::TagChanges(const DbfTable& table, const NewLayout& layout, Transaction& transaction,
                       std::span<const FoundIndex> indexes)
    : layout_(layout),
      transaction_(transaction),
      indexes_(indexes),
      old_records_(Reader(file_stream(table.files().path)), table.files().header.records,
                   table.files().header.count),
      before_(table, transaction, indexes, IndexUpkeep::Purpose::edit),
      new_scope_(layout.header(), table.schema().encoding, long_names_for_keys(table),
                 before_.scope().program) {
  for (OpenIndex& index : before_.indexes()) {
    effects_.emplace_back();
    for (const OpenIndex::KeptTag& tag : index.tags()) {
      try {
        effects_.back().push_back(redefine(index.file(), *tag.keys));
      } catch (const Error& error) {
        if (error.fault() != Fault::usage && error.fault() != Fault::unsupported) {
          throw;
        }
        throw cannot_follow(error, tag);
      }
    }
  }
}

// From the end, so that the earlier names stay where they are.
TagChanges::Effect TagChanges::rewrite(const Expression& expression, std::string& source) const {
  Effect effect = Effect::none;
  for (size_t left = expression.mentions().size(); left > 0; --left) {
    const auto* const mention = &expression.mentions()[left - 1];
    const std::optional<size_t> place = layout_.place_of(*mention->field);
    if (!place) {
      fail(Fault::usage, "it uses ", printable(source.substr(mention->offset, mention->length)),
           ", which is dropped");
    }
    const Field& old = *mention->field;
    const Field& field = layout_.header().fields[*place];
    if (layout_.sources()[*place].is_renamed) {
      if (!is_plain_name(field.stored_name)) {
        fail(Fault::usage, "an expression cannot name a column ", layout_.names()[*place]);
      }
      source.replace(mention->offset, mention->length, field.stored_name);
      effect = std::max(effect, Effect::renamed);
    }
    if ((old.null_bit.mask == 0) != (field.null_bit.mask == 0) &&
        layout_.sources()[*place].is_retyped) {
      fail(Fault::usage, "its keys depend on whether ", layout_.names()[*place], " may be NULL");
    }
    if (layout_.sources()[*place].is_retyped) {
      effect =
          std::max(effect, old.form == field.form || (old.is_in_digits() && field.is_in_digits())
                               ? Effect::resized
                               : Effect::retyped);
    }
  }
  return effect;
}

// As the program would size a new tag.
void TagChanges::resize(const TagKeys& keys, Tag& tag) const {
  Expression key(tag.key, new_scope_.names);
  const Field* const field = key.bare_field();
  if (key.type() != keys.key().type() && field == nullptr) {
    fail(Fault::usage, "its key would be of another type");
  }
  const uint32_t null_mark = tag.nullable ? 1 : 0;
  if (key.type() == OperandType::text) {
    const size_t length = length_of_blank_key(key, new_scope_, keys.habits()[0]);
    if (!keys.has_fitting_length() ||
        std::any_of(keys.habits().begin(), keys.habits().end(), [&](Habits habits) {
          return length_of_blank_key(key, new_scope_, habits) != length;
        })) {
      fail(Fault::usage, "it is not known how long its program would make the keys");
    }
    tag.key_bytes = static_cast<uint32_t>(length) * (tag.collation.empty() ? 1 : 2) + null_mark;
    tag.decimals = 0;
  } else if (field != nullptr) {
    tag.key_bytes = null_mark + (key.type() == OperandType::number    ? key_bytes_for(*field, tag)
                                 : key.type() == OperandType::logical ? 1
                                                                      : 8);
    tag.decimals = tag.kind == IndexKind::ntx ? field->decimals : 0;
  }
}

TagChanges::Effect TagChanges::redefine(IndexFile& file, const TagKeys& keys) const {
  Tag tag = keys.tag();
  const Effect on_key = rewrite(keys.key(), tag.key);
  const std::optional<Expression>& condition = keys.condition();
  const Effect effect =
      std::max(on_key, condition ? rewrite(*condition, tag.condition) : Effect::none);
  if (on_key >= Effect::resized) {
    resize(keys, tag);
  }
  if (effect != Effect::none) {
    const TagKeys trial(tag, new_scope_);
    file.redefine(tag);
  }
  return effect;
}

// Keys of another type have no precedent in the old tree, so they are held to the doubts of a tag
// that is mended.
void TagChanges::rebuild(const DbfTable& altered) {
  IndexUpkeep after(altered, transaction_, indexes_, IndexUpkeep::Purpose::alter);
  for (size_t file = 0; file < effects_.size(); ++file) {
    OpenIndex& index = after.indexes()[file];
    Effect most = Effect::none;
    for (size_t place = 0; OpenIndex::KeptTag & tag : index.tags()) {
      const Effect effect = effects_[file][place];
      const OpenIndex::KeptTag& old = before_.indexes()[file].tags()[place++];
      tag.keys->take_habits_of(*old.keys);
      if (effect >= Effect::resized) {
        require_same_records(old, old_records_, *tag.keys, after.records());
      }
      tag.verdict.state =
          effect == Effect::retyped ? TagVerdict::State::faulty : TagVerdict::State::exact;
      most = std::max(most, effect);
    }
    if (most >= Effect::resized) {
      after.rebuild(index);
    } else if (most == Effect::renamed) {
      index.file().count_change();
    }
  }
}

}  // namespace legacy::dbf
