// DB, also called Pilot-DB: type DB00.
#include <map>
#include <numeric>

#include "decoders/base/ascii.h"
#include "decoders/formats/palmdb/application.h"

namespace legacy::palmdb {
namespace {

// A last chunk that is cut short is dropped; what is missing shows when it is needed.
std::multimap<uint16_t, ByteView> read_chunks(ByteView app_info) {
  std::multimap<uint16_t, ByteView> chunks;
  for (uint64_t at = 4;
       app_info.holds(at, 4) && app_info.holds(at + 4, app_info.be<uint16_t>(at + 2));) {
    const ByteView payload = app_info.sub(at + 4, app_info.be<uint16_t>(at + 2));
    chunks.emplace(app_info.be<uint16_t>(at), payload);
    at += 4 + payload.size();
  }
  if (!chunks.contains(kNames) || !chunks.contains(kFieldTypes)) {
    fail(Fault::damaged, "it lacks the names or the types of its fields");
  }
  return chunks;
}

class PilotDb final : public Application, private DbFields {
 public:
  explicit PilotDb(const OpenedFile& file) {
    const auto chunks = read_chunks(file.app_info());
    // The stored field count can be wrong, so the types are counted instead.
    const ByteView types = chunks.lower_bound(kFieldTypes)->second;
    ByteView names = chunks.lower_bound(kNames)->second;
    std::vector<Column> all;
    for (size_t at = 0; types.holds(at, 2); at += 2) {
      const auto code = types.be<uint16_t>(at);
      const bool known = code < kTypeNames.size();
      fields.push_back({static_cast<Type>(code), {}});
      all.push_back(column_of(file.text(take_string(names)),
                              known ? kTypeNames[code].second : ColumnKind::blob,
                              known ? std::string(kTypeNames[code].first) : concat("type ", code)));
    }
    settle_names(all);
    for (auto [chunk, end] = chunks.equal_range(kFieldData); chunk != end; ++chunk) {
      read_choices(chunk->second);
    }
    for (auto [chunk, end] = chunks.equal_range(kListView); chunk != end; ++chunk) {
      views_.emplace_back(chunk->second.chars());
    }
    for (size_t field = 0; field < all.size(); ++field) {
      fields[field].name = all[field].name;
    }
    for (const size_t field : file.options.value(kView) ? fields_in_view(file) : all_fields()) {
      columns_.push_back(all[field]);
      sources.push_back({field, false});
    }
    for (size_t column = 0, shown = columns_.size(); column < shown; ++column) {
      if (const size_t field = sources[column].field; fields[field].type == Type::note) {
        columns_.push_back(hidden_column(columns_[column].name + "_title", ColumnType::text));
        sources.push_back({field, true});
      }
    }
  }

  const DbFields* db_fields() const override { return this; }

  void describe(Structure& structure, const Encoding& encoding) const override {
    for (const std::string& stored : views_) {
      structure.try_reading("a list view", [&] {
        DeclaredCode view{.kind = "view", .name = name_of_view(ByteView(stored), encoding)};
        for (const size_t field : fields_of_view(ByteView(stored), view.name)) {
          view.shown_columns.push_back(fields[field].name);
        }
        structure.code.push_back(std::move(view));
      });
    }
  }

  std::optional<ByteView> stored_text(ByteView record, size_t column) const override {
    const size_t field = sources[column].field;
    const ByteView bytes = fields[field].type == Type::string ? span_of(record, field) : ByteView();
    return bytes.empty() ? std::nullopt : std::optional(bytes.until('\0'));
  }

  Value cell(ByteView record, const RecordEntry& /*entry*/, size_t column,
             ValueBuilder& values) const override {
    const ColumnSource source = sources[column];
    const Field& field = fields[source.field];
    ByteView bytes;
    try {
      bytes = span_of(record, source.field);
      if (field.type == Type::note && !source.title) {
        bytes = note_text(record, bytes);
      }
    } catch (const Error& error) {
      return values.lost(error);
    }
    return bytes.empty() ? Value() : read_value(field, bytes, values);
  }

 private:
  void read_choices(ByteView chunk) {
    const size_t field = chunk.size() >= 6 ? chunk.be<uint16_t>(0) : fields.size();
    if (field < fields.size() && fields[field].type == Type::list) {
      std::vector<std::string>& choices = fields[field].choices;
      for (ByteView items = chunk.from(6);
           !items.empty() && choices.size() < std::min<size_t>(chunk.be<uint16_t>(2), 255);) {
        choices.emplace_back(take_string(items).chars());
      }
    }
  }

  std::vector<size_t> all_fields() const {
    std::vector<size_t> places(fields.size());
    std::iota(places.begin(), places.end(), 0);
    return places;
  }

  static std::string name_of_view(ByteView view, const Encoding& encoding) {
    return to_utf8(view.sub(4, 32).until('\0'), encoding);
  }

  std::vector<size_t> fields_of_view(ByteView view, const std::string& name) const {
    std::vector<size_t> places;
    while (places.size() < view.be<uint16_t>(2)) {
      places.push_back(view.be<uint16_t>(36 + places.size() * 4));
      if (places.back() >= fields.size()) {
        fail(Fault::damaged, "the view '", name,
             "' shows a field that does not exist; leave out view=");
      }
    }
    return places;
  }

  std::vector<size_t> fields_in_view(const OpenedFile& file) const {
    const std::string wanted = file.options.value(kView).value_or("");
    std::string names;
    for (const std::string& view : views_) {
      const std::string name = name_of_view(ByteView(view), file.encoding);
      names += concat(names.empty() ? "'" : ", '", name, '\'');
      if (equal_ignoring_case(trimmed(name), trimmed(wanted))) {
        return fields_of_view(ByteView(view), name);
      }
    }
    fail(Fault::usage, "it has no view '", wanted, "'; ",
         names.empty() ? "it has no list views" : "its views are ", names);
  }

  // A title, then the offset of the body, which may lie after later fields.
  static ByteView note_text(ByteView record, ByteView bytes) {
    const ByteView title = take_string(bytes);
    const size_t body = bytes.size() >= 2 ? bytes.be<uint16_t>(0) : 0;
    if (body > record.size()) {
      fail(Fault::damaged, "the note's body lies outside its record");
    }
    return body == 0 || record.from(body).until('\0').empty() ? title : record.from(body);
  }

  static Value text_or_null(ByteView bytes, ValueBuilder& values) {
    return bytes.until('\0').empty() ? Value() : values.text(bytes.until('\0'));
  }

  static Value read_number(Type type, ByteView bytes) {
    if (type == Type::integer) {
      return bytes.size() < 4 ? Value() : Value::of_integer(bytes.be<int32_t>(0));
    }
    return bytes.size() < 8 ? Value() : Value::of_real(bytes.be<double>(0));
  }

  // A value that is too short for its type is NULL: some writers store one zero for "empty".
  static Value read_value(const Field& field, ByteView bytes, ValueBuilder& values) {
    const uint8_t first = bytes.u8(0);
    switch (field.type) {
      case Type::string:
        return values.text(bytes.until('\0'));
      case Type::boolean:
        return Value::of_integer(first != 0 ? 1 : 0);
      case Type::integer:
      case Type::real:
        return read_number(field.type, bytes);
      case Type::date: {
        const Date date =
            bytes.size() < 4 ? Date() : Date{bytes.be<uint16_t>(0), bytes.u8(2), bytes.u8(3)};
        return date.year == 0   ? Value()
               : is_valid(date) ? values.date(date)
                                : values.impossible("a date");
      }
      case Type::time:
        if (bytes.size() < 2 || first == 24) {
          return {};
        }
        return first < 24 && bytes.u8(1) < 60
                   ? values.time(int64_t{first * 60 + bytes.u8(1)} * 60'000)
                   : values.impossible("a time of day");
      case Type::list:
        return first < field.choices.size() ? values.text(ByteView(field.choices[first])) : Value();
      case Type::link:
        return bytes.size() < 4 ? Value() : text_or_null(bytes.from(4), values);
      case Type::note:
      case Type::linked:
        return text_or_null(bytes, values);
      case Type::calculated:
        if (first == 1) {
          return values.text(bytes.from(1).until('\0'));
        }
        return first == 2 || first == 9
                   ? read_number(first == 2 ? Type::integer : Type::real, bytes.from(1))
                   : Value();
    }
    return values.blob(bytes);
  }

  std::vector<std::string> views_;  // as stored
};

}  // namespace

std::unique_ptr<Application> open_pilot_db(const OpenedFile& file) {
  return std::make_unique<PilotDb>(file);
}

}  // namespace legacy::palmdb
