#pragma once

#include <memory>
#include <string>
#include <vector>

#include "decoders/contract/table.h"
#include "decoders/formats/dbf/read/files.h"
#include "decoders/formats/dbf/read/record_decoder.h"
#include "decoders/parts/sampling.h"

namespace legacy::dbf {

class DbfTable : public Table {
 public:
  // long_column_names, or null for the fields' own names.
  using Namer = std::vector<std::string> (*)(const std::string& path, const Header& header,
                                             const Encoding& encoding, const Options& options);

  // `fallback`, unless null, is the encoding if nothing shows one.
  DbfTable(const std::string& path, Options options, Namer namer,
           const Encoding* fallback = nullptr);

  uint64_t record_count() override;
  std::unique_ptr<Cursor> cursor() override;
  std::shared_ptr<void> lease() override { return files_.shared->mark_reader(); }
  Reach reach() override { return files_.header.records.reach_in(*files_.data); }
  void expect_rescans() override { files_.data->expand(); }
  bool is_current() override;
  uint64_t revision() override { return files_.shared->revision(); }
  void check(const Report& report) override;
  std::vector<std::string> remarks() override {
    return extent_of(files_, true).remarks(options_.salvage);
  }

  const Files& files() const { return files_; }
  const Options& options() const { return options_; }
  const Encoding& encoding() const { return *schema_.encoding.encoding; }
  const std::vector<CellDecoder>& decoders() const { return decoders_; }

 private:
  EncodingChoice claimed_encoding();
  TextSampler sampler() const;
  void name_columns(Namer namer);

  Options options_;
  Files files_;
  uint64_t count_;
  uint64_t opened_at_revision_;
  std::vector<CellDecoder> decoders_;
  std::string container_problem_;
  std::string cpg_path_;
};

}  // namespace legacy::dbf
