#include "ext/frontends/outputs/fdb/fdb_sink.h"

#include <optional>

#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

// The extension writes the file, in one transaction.
class FdbSink final : public Sink {
 public:
  explicit FdbSink(const Target& target) : path_(text_of(target.path)), encoding_(target.encoding) {
    database_.run("BEGIN");
  }

  void begin(const Heading& heading) override {
    std::string columns;
    std::string parameters;
    for (const Field& field : heading.fields) {
      columns += (columns.empty() ? "" : ", ") + enclosed(field.name, '"') + ' ' + field.copy_type;
      parameters += parameters.empty() ? "?" : ", ?";
    }
    if (heading.fields.size() == 1 && heading.fields[0].name == "_empty") {
      columns = "_empty";
    }
    const std::string copy = "copy" + std::to_string(++tables_);
    writing([&] {
      database_.run("CREATE VIRTUAL TABLE " + copy + " USING fdb(" + enclosed(path_, '\'') +
                    ", columns=" + enclosed(columns, '\'') +
                    ", table=" + enclosed(heading.name, '\'') +
                    (encoding_.empty() ? "" : ", encoding=" + enclosed(encoding_, '\'')) + ')');
      insert_.emplace(database_, "INSERT INTO " + copy + " VALUES (" + parameters + ')');
    });
  }

  void add(std::span<const Cell> row, uint64_t /*number*/) override {
    writing([&] { insert_.value().run_with(row); });
  }
  void end(Notes& /*notes*/) override {}
  // The file is then not published.
  void abandon() override {}
  void finish(Notes& /*notes*/) override {
    writing([&] { database_.run("COMMIT"); });
  }

 private:
  template <class Step>
  void writing(Step step) const {
    try {
      step();
    } catch (const SourceError& error) {
      throw std::runtime_error(error.without_path(path_).what());
    }
  }

  std::string path_;
  std::string encoding_;
  Database database_{":memory:"};
  std::optional<Query> insert_;
  uint64_t tables_ = 0;
};

}  // namespace

std::unique_ptr<Sink> fdb_sink(const Target& target) { return std::make_unique<FdbSink>(target); }

}  // namespace frontend
