#include "ext/frontends/outputs/csv/csv_folder_sink.h"

#include <algorithm>

#include "decoders/base/ascii.h"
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
  std::string stem = lower_ascii(name.substr(0, name.find('.')));
  stem.erase(stem.find_last_not_of(' ') + 1);
  const bool is_port = stem.size() > 3 && (stem.starts_with("com") || stem.starts_with("lpt")) &&
                       legacy::lists_word("0 1 2 3 4 5 6 7 8 9 ¹ ² ³", stem.substr(3));
  const bool is_device =
      is_port || legacy::lists_word("con prn aux nul conin$ conout$ clock$", stem);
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
    } while (std::filesystem::exists(path_));  // the disk may ignore more than case
    table_ = heading.name;
    file_ = csv_sink({path_, escapes_formulas_});
    file_->begin(heading);
  }
  void add(std::span<const Cell> row, uint64_t number) override { file_->add(row, number); }
  void end(Notes& notes) override {
    file_->finish(notes);
    file_->end(notes);
    if (text_of(path_.stem()) != table_) {
      notes.warn(table_, "its file is " + text_of(path_.filename()));
    }
  }
  void abandon() override {
    file_.reset();
    std::filesystem::remove(path_);
  }
  void finish(Notes& /*notes*/) override {}

 private:
  static constexpr size_t kLongestStem = 200;

  std::filesystem::path folder_;
  bool escapes_formulas_;
  DistinctNames names_{kLongestStem, cut_to_bytes, true};
  std::string table_;
  std::filesystem::path path_;
  std::unique_ptr<Sink> file_;
};

}  // namespace

std::unique_ptr<Sink> csv_folder_sink(const Target& target) {
  return std::make_unique<CsvFolderSink>(target);
}

}  // namespace frontend
