#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string>
#include <vector>

namespace frontend {

// What differs between POSIX and Windows. Text and paths are UTF-8.

// Also sets up the standard streams, and catches the signals that ask a program to end.
std::vector<std::string> start_process(int count, char** arguments);
// Throws once such a signal has come, so that destructors remove what is unfinished.
void stop_if_asked();
bool is_asked_to_stop();
// The action runs in the signal's handler.
void when_asked_to_stop(void (*action)());
// Ends the process as that signal would have.
void end_if_asked();

bool is_terminal(std::FILE* stream);
void write_to_terminal(std::FILE* stream, std::string_view text);

std::filesystem::path path_of(const std::string& text);
std::string text_of(const std::filesystem::path& path);

std::filesystem::path absolute_of(const std::filesystem::path& path);
// Only where that is certain: some network disks give all files one number.
bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b);

// These set errno and return null or false if they fail.
std::FILE* create_file(const std::filesystem::path& path);
bool cut_file(std::FILE* file, uint64_t size);
// A hint that lets the disk work while more is being made.
void start_flushing(std::FILE* file);
bool flush_to_disk(std::FILE* file);

}  // namespace frontend
