#include "ext/frontends/outputs/folder_writer.h"

#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

class FolderWriter final : public TableWriter {
 public:
  FolderWriter(const Target& target, const OutputKind& output) : target_(target), output_(output) {
    std::filesystem::create_directory(target.path);
  }

  uint64_t copy(const RowSource& rows, const Heading& heading, Notes& notes) override {
    const std::string_view ending = output_.endings.substr(0, output_.endings.find(' '));
    Target file = target_;
    do {
      file.path = target_.path / path_of(names_.claim(safe_file_name(heading.name)).append(ending));
    } while (std::filesystem::exists(file.path));  // the disk may ignore more than case
    try {
      const std::unique_ptr<TableWriter> writer = output_.open(file);
      const uint64_t count = writer->copy(rows, heading, notes);
      writer->finish(notes);
      if (text_of(file.path.stem()) != heading.name) {
        notes.warn(heading.name, "its file is " + text_of(file.path.filename()));
      }
      return count;
    } catch (const SourceError&) {
      std::filesystem::remove(file.path);
      throw;
    }
  }

  void finish(Notes& /*notes*/) override {}

 private:
  Target target_;
  const OutputKind& output_;
  DistinctNames names_ = DistinctNames::for_files();
};

}  // namespace

std::unique_ptr<TableWriter> folder_writer(const Target& target, const OutputKind& output) {
  return std::make_unique<FolderWriter>(target, output);
}

}  // namespace frontend
