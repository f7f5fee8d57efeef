#include "ext/frontends/outputs/json/json_sink.h"

#include "ext/frontends/support/output.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

// An array of objects. After an error it stays open, so that no parser takes it for whole.
class JsonSink final : public Sink {
 public:
  void begin(const Heading& heading) override {
    DistinctNames names(std::string::npos);
    keys_.clear();
    for (const Field& field : heading.fields) {
      append_json_text(names.claim(field.name), keys_.emplace_back());
    }
    out_.pending += '[';
  }

  void add(std::span<const Cell> row, uint64_t number) override {
    std::string& out = out_.pending += number > 1 ? ",\n{" : "{";
    for (size_t column = 0; column < row.size(); ++column) {
      append_json(row[column], (out += keys_[column]) += ':');
      out += column + 1 < row.size() ? ',' : '}';
    }
    out_.drain();
  }

  void end(Notes& /*notes*/) override { out_.pending += "]\n"; }
  void abandon() override {}
  void finish(Notes& /*notes*/) override { out_.close(); }

 private:
  Output out_;
  std::vector<std::string> keys_;
};

}  // namespace

std::unique_ptr<Sink> json_sink() { return std::make_unique<JsonSink>(); }

}  // namespace frontend
