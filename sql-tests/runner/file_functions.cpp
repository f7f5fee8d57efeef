#include "file_functions.h"

#include <fstream>
#include <random>
#include <sstream>
#include <string_view>

namespace sqltest {
namespace {

namespace fs = std::filesystem;

fs::path path_of(sqlite3_value* value) {
  return reinterpret_cast<const char8_t*>(sqlite3_value_text(value));
}

void write_at(const fs::path& path, std::ios::openmode mode, sqlite3_int64 offset,
              sqlite3_value* bytes) {
  std::fstream file(path, std::ios::binary | std::ios::out | mode);
  const auto* data = static_cast<const char*>(sqlite3_value_blob(bytes));
  if (!file.seekp(offset).write(data, sqlite3_value_bytes(bytes)).flush()) {
    throw std::runtime_error("cannot write the file");
  }
}

struct Function {
  const char* name;
  int arguments;
  void (*run)(sqlite3_context*, sqlite3_value**);
};

constexpr Function kFunctions[] = {
    {"read_file", 1,
     [](sqlite3_context* context, sqlite3_value** values) {
       if (fs::exists(path_of(values[0]))) {
         const std::string bytes = read_file(path_of(values[0]));
         sqlite3_result_blob(context, bytes.data(), static_cast<int>(bytes.size()),
                             SQLITE_TRANSIENT);
       }
     }},
    {"write_file", 2,
     [](sqlite3_context*, sqlite3_value** values) {
       fs::create_directories(fs::absolute(path_of(values[0])).parent_path());
       write_at(path_of(values[0]), std::ios::trunc, 0, values[1]);
     }},
    {"patch_file", 3,
     [](sqlite3_context*, sqlite3_value** values) {
       write_at(path_of(values[0]), std::ios::in, sqlite3_value_int64(values[1]), values[2]);
     }},
    {"resize_file", 2,
     [](sqlite3_context*, sqlite3_value** values) {
       const fs::path path = path_of(values[0]);
       const sqlite3_int64 size = sqlite3_value_int64(values[1]);
       // To grow a file, MinGW asks how much room there is, which wine does not always get right.
       if (static_cast<uintmax_t>(size) > fs::file_size(path)) {
         std::ofstream(path, std::ios::binary | std::ios::in).seekp(size - 1).put('\0');
       } else {
         fs::resize_file(path, static_cast<uintmax_t>(size));
       }
     }},
    {"rename_file", 2,
     [](sqlite3_context*, sqlite3_value** values) {
       fs::rename(path_of(values[0]), path_of(values[1]));
     }},
    {"remove_file", 1,
     [](sqlite3_context*, sqlite3_value** values) { fs::remove(path_of(values[0])); }},
};

void call(sqlite3_context* context, int /*count*/, sqlite3_value** values) {
  try {
    static_cast<const Function*>(sqlite3_user_data(context))->run(context, values);
  } catch (const std::exception& error) {
    sqlite3_result_error(context, error.what(), -1);
  }
}

}  // namespace

std::string read_file(const fs::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

fs::path make_scratch_folder() {
  fs::path folder = fs::temp_directory_path() /
                    std::string("legacy-test-").append(std::to_string(std::random_device()()));
  fs::create_directories(folder);
  return folder;
}

void register_file_functions(sqlite3* db) {
  for (const Function& function : kFunctions) {
    sqlite3_create_function(db, function.name, function.arguments, SQLITE_UTF8,
                            const_cast<Function*>(&function), call, nullptr, nullptr);
  }
}

}  // namespace sqltest
