#include "decoders/formats/dbf/structure/visual_foxpro.h"

#include "decoders/base/ascii.h"
#include "decoders/formats/dbf/structure/meaning.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/companions.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

using Said = ContainerObject::Property;
using Action = DeclaredRelation::Action;

void add_code(Structure& structure, DeclaredCode code, std::string_view text) {
  if (!trimmed(text).empty()) {
    code.code = OwnedValue(Value::of_text(text));
    structure.code.push_back(std::move(code));
  }
}

void add_rule(Structure& structure, const ContainerObject& object, std::optional<size_t> column) {
  add_code(structure,
           {.kind = "rule", .column = column, .message = std::string(object[Said::rule_message])},
           object[Said::rule]);
}

// Null if there is none. The tags of the table's own CDX come first.
DeclaredIndex* tag_named(Structure& structure, std::string_view name) {
  for (DeclaredIndex& index : structure.indexes) {
    if (case_folded(index.name) == case_folded(trimmed(name))) {
      return &index;
    }
  }
  return nullptr;
}

// The letters do nothing by themselves. FoxPro's generator turns them into triggers.
bool is_enforced(std::string_view letters, const ContainerTable& child,
                 const ContainerTable* parent) {
  const std::string_view triggers[] = {parent != nullptr ? (*parent)[Said::update_trigger] : "",
                                       parent != nullptr ? (*parent)[Said::delete_trigger] : "",
                                       child[Said::insert_trigger]};
  bool acts = false;
  for (size_t place = 0; place < std::min<size_t>(letters.size(), 3); ++place) {
    if (is_one_of(letters[place], "CR")) {
      if (lowered(triggers[place]).find("__ri_") == std::string::npos) {
        return false;
      }
      acts = true;
    }
  }
  return acts;
}

// Where container= was needed, the tables may lie elsewhere than it says.
std::string path_of_parent(const Container& container, const ContainerTable& parent,
                           const DbfTable& child) {
  const std::optional<std::string> listed =
      find_within(folder_of(container.path), parent.stored_path());
  return listed ? *listed
                : find_within(folder_of(child.files().path), parent.stored_path()).value_or("");
}

void add_relation(const Container& container, const ContainerTable& child,
                  const ContainerObject& stored, const DbfTable& table, Structure& structure) {
  const auto action = [&](size_t place) {
    const char letter = place < stored.actions.size() ? stored.actions[place] : 'I';
    return letter == 'C' ? Action::cascade : letter == 'R' ? Action::restrict : Action::ignore;
  };
  const std::string parent_name = case_folded(stored[Said::parent_table]);
  const auto found =
      std::find_if(container.tables.begin(), container.tables.end(),
                   [&](const auto& each) { return case_folded(each.name) == parent_name; });
  const ContainerTable* parent = found != container.tables.end() ? &*found : nullptr;
  const DeclaredIndex* tag = tag_named(structure, stored[Said::child_tag]);
  structure.relations.push_back(
      {.columns = tag != nullptr ? tag->columns : std::vector<size_t>(),
       .parent_name = parent != nullptr ? parent->name : std::string(stored[Said::parent_table]),
       .parent_path = parent != nullptr ? path_of_parent(container, *parent, table) : "",
       .parent_index = std::string(stored[Said::parent_tag]),
       .on_update = action(0),
       .on_delete = action(1),
       .is_enforced = is_enforced(stored.actions, child, parent)});
}

}  // namespace

const Container& container_for(const std::string& path, const Options& options,
                               StructureInquiry& inquiry) {
  return inquiry.shared(path, [&] { return Container(path, options, true); });
}

void add_from_container(const Container& container, const ContainerTable& member,
                        const DbfTable& table, Structure& structure) {
  structure.declared_in = container.path;
  structure.comment = member[Said::comment];
  for (size_t position = 0; position < member.fields.size(); ++position) {
    const ContainerObject& field = member.fields[position];
    DeclaredColumn& column = structure.columns[position];
    column.caption = field[Said::caption];
    column.comment = field[Said::comment];
    explain_default(field[Said::default_value], table.files().header.fields[position], table,
                    column);
    add_code(structure, {.kind = "default", .column = position}, field[Said::default_value]);
    add_rule(structure, field, position);
    add_code(structure, {.kind = "picture", .column = position}, field[Said::input_mask]);
  }
  add_rule(structure, member, std::nullopt);
  add_code(structure, {.kind = "trigger", .name = "insert"}, member[Said::insert_trigger]);
  add_code(structure, {.kind = "trigger", .name = "update"}, member[Said::update_trigger]);
  add_code(structure, {.kind = "trigger", .name = "delete"}, member[Said::delete_trigger]);
  if (DeclaredIndex* key = tag_named(structure, member[Said::primary_tag])) {
    key->kind = DeclaredIndex::Kind::primary;
  }
  for (const ContainerObject& relation : member.relations) {
    add_relation(container, member, relation, table, structure);
  }
}

void describe_container(const std::string& path, const Options& options, Structure& structure,
                        StructureInquiry& inquiry) {
  constexpr std::string_view kRemote = "\7";
  if (Reader file(file_stream(path)); !is_container(read_header(file))) {
    return;
  }
  const Container& container = container_for(path, options, inquiry);
  for (const ContainerObject& view : container.views) {
    add_code(structure,
             {.kind = "view",
              .name = view.name,
              .message = view[Said::view_kind] == kRemote
                             ? "it is a remote view, whose SQL is a server's"
                             : ""},
             view[Said::view_sql]);
  }
  add_code(structure, {.kind = "procedure", .name = std::string(stem_of(path))},
           trimmed_right(container.procedures, "\x1A"));
}

}  // namespace legacy::dbf
