#include "decoders/formats/dbisam/blobs.h"

#include <algorithm>

#include "decoders/base/ascii.h"
#include "decoders/contract/folder.h"
#include "decoders/system/paths.h"
#include "decoders/tree/companions.h"
#include "decoders/tree/location.h"

namespace legacy::dbisam {
namespace {

constexpr uint32_t kBlockHeaderBytes = 18;

bool is_block_size(uint64_t bytes) { return bytes >= 64 && bytes <= 65536; }

struct BlobReference {
  uint32_t block = 0;
  uint32_t id = 0;
};

std::vector<BlobReference> first_references(const Header& header, Reader& rows) {
  constexpr size_t kEnough = 8;
  constexpr uint64_t kMostRows = 100'000;
  const uint64_t count =
      std::min({kMostRows, uint64_t{header.count}, header.rows.records_that_fit(rows.size())});
  std::vector<BlobReference> references;
  for (uint64_t number = 0; number < count && references.size() < kEnough; ++number) {
    const ByteView row = header.rows.record(rows, number);
    for (const Field& field : header.fields) {
      if (field.is_blob() && row.u8(0) == 0 && !field.is_null(row) &&
          field.in(row).le<uint32_t>(0) != 0) {
        references.push_back({field.in(row).le<uint32_t>(0), field.in(row).le<uint32_t>(4)});
      }
    }
  }
  return references;
}

// An application can give the three files other extensions, and its backups others again. All have
// the same signature, but only a blob file has a row's blob id in the block that the row points at.
std::optional<std::string> find_renamed(const std::string& table_path, const Header& header,
                                        Reader& rows) {
  const std::string signature(rows.at(8, 17).chars());
  const std::vector<BlobReference> references = first_references(header, rows);
  const auto holds_blobs = [&](const std::string& path) {
    try {
      Reader file(file_stream(path));
      return file.up_to(8, signature.size()).chars() == signature &&
             std::all_of(references.begin(), references.end(), [&](const BlobReference& each) {
               return file.at(uint64_t{each.block} * header.blob_block_bytes + 10, 4)
                          .le<uint32_t>(0) == each.id;
             });
    } catch (const Error&) {
      return false;
    }
  };
  std::vector<std::string> found =
      references.empty() ? std::vector<std::string>() : namesakes_of(table_path);
  // A live table and a backup have the same ids, but may have other values.
  const bool is_backup = is_named_as_backup(table_path);
  const bool is_alone = is_backup && !table_copied_by(table_path, "dat");
  std::erase_if(found, [&](const std::string& path) {
    const bool is_of_backup = is_named_as_backup(path) || lowered(extension_of(path)) == "bbk";
    return (is_of_backup != is_backup && !is_alone) || !holds_blobs(path);
  });
  if (found.size() > 1) {
    std::erase_if(found, [&](const std::string& path) {
      return extension_of(path).size() != extension_of(table_path).size();
    });
  }
  return found.size() == 1 ? std::optional(found[0]) : std::nullopt;
}

}  // namespace

void BlobFile::open_for(const std::string& table_path, const Header& header, Reader& rows,
                        const Options& options, Watch& watch) {
  const bool is_engines_backup = equal_ignoring_case(extension_of(table_path), "dbk");
  const char* extension = is_engines_backup ? "bbk" : "blb";
  path = options.value(kMemo).value_or(
      companion_with_same_suffix(table_path, "dat", "blb").value_or(""));
  if (path.empty() && !is_engines_backup && table_copied_by(table_path, "dat")) {
    path = own_companion_of_copy(table_path, extension);
  } else if (path.empty()) {
    std::optional<std::string> found = find_companion(table_path, extension);
    found = found || header.format != 4 ? found : find_renamed(table_path, header, rows);
    path = found.value_or(with_extension(table_path, extension));
  }
  open("blob", options.access(), watch, [&](Reader& file) {
    // Where format 3 keeps the block size is a guess, so the blob file's own count comes first.
    const uint64_t blocks = file.at(header.format == 4 ? 0x1D : 0x0D, 4).le<uint32_t>(0);
    if (header.format == 3 && blocks > 0 && file.size() % (blocks * 64) == 0 &&
        is_block_size(file.size() / blocks)) {
      block_bytes = static_cast<uint32_t>(file.size() / blocks);
    } else if (is_block_size(header.blob_block_bytes)) {
      block_bytes = header.blob_block_bytes;
    }
  });
}

std::optional<ByteView> BlobReader::read_blob(ByteView field, uint64_t most) {
  const auto first = field.le<uint32_t>(0);
  if (first == 0) {
    return std::nullopt;
  }
  read(first, [&](Reader& file) { follow_chain(file, first, field.le<uint32_t>(4), most); });
  verify();
  return ByteView(content_);
}

void BlobReader::follow_chain(Reader& file, uint32_t block, uint32_t id, uint64_t most) {
  content_.clear();
  blocks_.clear();
  uint64_t length = 0;
  do {
    const uint64_t offset = uint64_t{block} * block_bytes_;
    if (block == 0 || !file.holds(offset, kBlockHeaderBytes)) {
      fail(Fault::damaged, "its chain ",
           block == 0 ? "ends too soon" : "leads past the end of the file");
    }
    const ByteView bytes = file.up_to(offset, block_bytes_);
    const auto used = bytes.le<uint16_t>(8);
    // Some engine versions put the id in the first block only.
    const auto owner = bytes.le<uint32_t>(10);
    if ((owner != id && (owner != 0 || blocks_.empty())) || !bytes.holds(kBlockHeaderBytes, used)) {
      fail(Fault::damaged, "block ", block, " is not part of this blob");
    }
    if (blocks_.empty()) {
      require_value_fits(file, 0, bytes.le<uint32_t>(14));
      length = std::min<uint64_t>(bytes.le<uint32_t>(14), most);
    }
    if (used == 0 && length > 0) {
      fail(Fault::damaged, "its chain has an empty block");
    }
    blocks_.push_back(block);
    content_ += bytes.sub(kBlockHeaderBytes, used).head(length - content_.size()).chars();
    block = bytes.le<uint32_t>(4);
    // Checking whenever the chain has doubled keeps a loop from costing more than twice its length.
    if (std::has_single_bit(blocks_.size()) || content_.size() == length) {
      std::sort(blocks_.begin(), blocks_.end());
      if (std::adjacent_find(blocks_.begin(), blocks_.end()) != blocks_.end()) {
        fail(Fault::damaged, "its chain loops");
      }
    }
  } while (content_.size() < length);
}

}  // namespace legacy::dbisam
