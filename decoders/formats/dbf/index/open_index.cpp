#include "decoders/formats/dbf/index/open_index.h"

#include "decoders/formats/dbf/read/container.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"

namespace legacy::dbf {
namespace {

template <class Step>
void unless_unsupported(TagVerdict& verdict, Step step) {
  try {
    step();
  } catch (const Error& error) {
    if (error.fault() != Fault::unsupported) {
      throw;
    }
    verdict = {TagVerdict::State::unsupported, error.what()};
  }
}

}  // namespace

std::vector<std::string> long_names_for_keys(const DbfTable& table) {
  try {
    return long_column_names(table.files().path, table.files().header, table.encoding(),
                             table.options());
  } catch (const Error&) {
    return {};  // a tag that needs one says so
  }
}

KeyScope key_scope_of(const DbfTable& table) {
  const std::optional<std::string> name = table.options().value(kProgram);
  const Program program = name == "foxpro"    ? Program::foxpro
                          : name == "clipper" ? Program::clipper
                                              : Program::harbour;
  return {table.files().header, table.schema().encoding, long_names_for_keys(table),
          name ? std::optional(program) : std::nullopt};
}

OpenIndex::OpenIndex(const FoundIndex& found, std::shared_ptr<Stream> stream, PendingFile* pending,
                     const KeyScope& scope)
    : file_((found.kind == IndexKind::ntx ? open_ntx : open_cdx)(std::move(stream), pending)) {
  for (Tag& tag : file_->tags()) {
    KeptTag& kept = tags_.emplace_back();
    kept.title =
        concat(tag.name.empty() ? "the index " : concat("tag ", printable(tag.name), " of "),
               file_name_of(found.path));
    unless_unsupported(kept.verdict, [&] {
      if (!tag.refusal.empty()) {
        fail(Fault::unsupported, tag.refusal);
      }
      kept.keys =
          naming(printable(concat(tag.key, tag.condition.empty() ? "" : " FOR ", tag.condition)),
                 [&] { return std::make_unique<TagKeys>(tag, scope); });
    });
  }
}

void OpenIndex::follow_habits(KeptTag& tag) {
  if (tag.verdict.state != TagVerdict::State::unsupported) {
    unless_unsupported(tag.verdict, [&] { tag.keys->keep_habits(tag.verdict.habits); });
  }
}

void OpenIndex::verify(Records& records) {
  PageClaims claims = file_->own_pages();
  for (KeptTag& tag : tags_) {
    if (tag.keys) {
      tag.verdict = verify_tag(*file_, claims, *tag.keys, records);
      follow_habits(tag);
    }
  }
}

void OpenIndex::assume(std::string_view& habits) {
  for (KeptTag& tag : tags_) {
    tag.verdict.habits = ByteView(habits).le<HabitMask>(0);
    habits.remove_prefix(sizeof(HabitMask));
    follow_habits(tag);
  }
}

}  // namespace legacy::dbf
