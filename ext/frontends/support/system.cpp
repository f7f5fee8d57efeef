#include "ext/frontends/support/system.h"

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <memory>

#include "ext/frontends/support/text.h"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>
// It needs windows.h first.
#include <shellapi.h>
#else
#include <fcntl.h>
#include <unistd.h>
#endif

namespace frontend {
namespace {

volatile std::sig_atomic_t signal_received = 0;

std::atomic<void (*)()> on_signal = nullptr;

void note_signal(int number) {
  signal_received = number;
  if (void (*const action)() = on_signal) {
    action();
  }
}

void catch_signal(int number) {
  if (std::signal(number, note_signal) == SIG_IGN) {
    std::signal(number, SIG_IGN);
  }
}

}  // namespace

void when_asked_to_stop(void (*action)()) { on_signal = action; }

bool is_asked_to_stop() { return signal_received != 0; }

void stop_if_asked() {
  if (is_asked_to_stop()) {
    throw std::runtime_error("interrupted");
  }
}

void end_if_asked() {
  if (is_asked_to_stop()) {
    std::signal(signal_received, SIG_DFL);
    std::raise(signal_received);
  }
}

std::filesystem::path path_of(const std::string& text) {
#ifdef _WIN32
  return std::u8string(text.begin(), text.end());
#else
  return text;
#endif
}

// MinGW's std::filesystem does not know network paths, and drops one of their two backslashes.
std::filesystem::path absolute_of(const std::filesystem::path& path) {
#ifdef _WIN32
  const std::unique_ptr<wchar_t, void (*)(void*)> full(_wfullpath(nullptr, path.c_str(), 0),
                                                       std::free);
  return full ? std::filesystem::path(full.get()) : path;
#else
  return std::filesystem::absolute(path);
#endif
}

bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const auto name_of = [&ignored](const fs::path& path) {
    return lower_ascii(text_of(fs::weakly_canonical(path, ignored).filename()));
  };
  return fs::equivalent(a, b, ignored) && fs::file_size(a, ignored) == fs::file_size(b, ignored) &&
         (name_of(a) == name_of(b) || fs::hard_link_count(a, ignored) > 1);
}

std::string text_of(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

#ifdef _WIN32

std::vector<std::string> start_process(int count, char** /*arguments*/) {
  catch_signal(SIGINT);
  catch_signal(SIGBREAK);
  _setmode(_fileno(stdout), _O_BINARY);
  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> words;
  for (int index = 1; wide != nullptr && index < count; ++index) {
    words.push_back(text_of(wide[index]));
  }
  LocalFree(wide);
  return words;
}

bool is_terminal(std::FILE* stream) {
  DWORD mode = 0;
  return GetConsoleMode(GetStdHandle(stream == stdout ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE),
                        &mode) != 0;
}

void write_to_terminal(std::FILE* stream, std::string_view text) {
  std::wstring wide(text.size(), L' ');
  DWORD count = MultiByteToWideChar(CP_UTF8, 0, text.data(), static_cast<int>(text.size()),
                                    wide.data(), static_cast<int>(wide.size()));
  if (WriteConsoleW(GetStdHandle(stream == stdout ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE),
                    wide.data(), count, &count, nullptr) == 0) {
    std::fwrite(text.data(), 1, text.size(), stream);
    std::fflush(stream);
  }
}

std::FILE* create_file(const std::filesystem::path& path) { return _wfopen(path.c_str(), L"wb"); }

bool cut_file(std::FILE* file, uint64_t size) {
  const auto end = static_cast<int64_t>(size);
  return _fseeki64(file, end, SEEK_SET) == 0 && _chsize_s(_fileno(file), end) == 0;
}

void start_flushing(std::FILE* /*file*/) {}

bool flush_to_disk(std::FILE* file) {
  return std::fflush(file) == 0 && _commit(_fileno(file)) == 0;
}

#else

std::vector<std::string> start_process(int count, char** arguments) {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    catch_signal(number);
  }
  std::signal(SIGXFSZ, SIG_IGN);
  return {arguments + std::min(count, 1), arguments + count};
}

bool is_terminal(std::FILE* stream) { return isatty(fileno(stream)) != 0; }

void write_to_terminal(std::FILE* stream, std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), stream);
  std::fflush(stream);
}

std::FILE* create_file(const std::filesystem::path& path) {
  return std::fopen(path.c_str(), "wbx");
}

bool cut_file(std::FILE* file, uint64_t size) {
  const auto end = static_cast<off_t>(size);
  return fseeko(file, end, SEEK_SET) == 0 && ftruncate(fileno(file), end) == 0;
}

void start_flushing([[maybe_unused]] std::FILE* file) {
#ifdef __linux__
  sync_file_range(fileno(file), 0, 0, SYNC_FILE_RANGE_WRITE);
#endif
}

bool flush_to_disk(std::FILE* file) { return std::fflush(file) == 0 && fsync(fileno(file)) == 0; }

#endif

}  // namespace frontend
