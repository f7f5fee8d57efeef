#include "ext/frontends/outputs/csv/csv_folder_sink.h"

#include <algorithm>

#include "ext/frontends/outputs/csv/csv_sink.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

// A table's name comes from a file, so it must not lead elsewhere, be hidden or name a device.
std::string safe_file_name(std::string name) {
  std::replace_if(
      name.begin(), name.end(),
      [](char c) {
        return static_cast<uint8_t>(c) < ' ' ||
               std::string_view("/\\:*?\"<>|").find(c) != std::string_view::npos;
      },
      '_');
  const std::string stem = lower_ascii(name.substr(0, name.find('.')));
  const bool is_device =
      stem == "con" || stem == "prn" || stem == "aux" || stem == "nul" ||
      (stem.size() == 4 && (stem.starts_with("com") || stem.starts_with("lpt")) &&
       legacy::digits_in(stem.substr(3)));
  return stem.empty() || is_device ? '_' + name : name;
}

class CsvFolderSink final : public Sink {
 public:
  explicit CsvFolderSink(const Target& target)
      : folder_(target.path), escapes_formulas_(target.escapes_formulas) {
    std::filesystem::create_directory(folder_);
  }

  void begin(const Heading& heading) override {
    do {
      path_ = folder_ / path_of(names_.claim(safe_file_name(heading.name)) + ".csv");
    } while (std::filesystem::exists(path_));  // the disk may ignore more than ASCII case
    file_ = csv_sink({path_, escapes_formulas_});
    file_->begin(heading);
  }
  void add(std::span<const Cell> row, uint64_t number) override { file_->add(row, number); }
  void end(Notes& notes) override {
    file_->finish();
    file_->end(notes);
  }
  void abandon() override {
    file_.reset();
    std::filesystem::remove(path_);
  }
  void finish() override {}

 private:
  static constexpr size_t kLongestStem = 200;

  std::filesystem::path folder_;
  bool escapes_formulas_;
  DistinctNames names_{kLongestStem};
  std::filesystem::path path_;
  std::unique_ptr<Sink> file_;
};

}  // namespace

std::unique_ptr<Sink> csv_folder_sink(const Target& target) {
  return std::make_unique<CsvFolderSink>(target);
}

}  // namespace frontend
