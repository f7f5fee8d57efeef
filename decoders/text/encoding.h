#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace legacy {

// A character encoding. There is one immutable instance of each, so addresses can be compared.
class Encoding {
 public:
  enum class Kind : uint8_t {
    single_byte,
    utf8,
    multi_byte,  // through the system's converter
    // These two are read value by value: as UTF-8 where that fits, else in the `other` encoding.
    undecided,      // written in the other
    utf8_or_other,  // written in UTF-8
  };

  // What a byte of a single-byte page stands for.
  struct Glyph {
    std::array<char, 3> utf8{};
    uint8_t length = 0;
    char16_t code = 0;
    bool lacking = false;  // the page leaves the byte undefined
  };

  using Glyphs = std::array<Glyph, 256>;

  static constexpr size_t kMultiByteCount = 6;

  // `glyphs` must outlive it.
  Encoding(std::string_view name, int code_page, const Glyphs& glyphs);
  Encoding(std::string_view name, int code_page, const char* iconv_name, Kind kind);

  // By any usual spelling: "cp866", "866", "ANSI 1251", "latin2", "Shift_JIS". Null if unknown.
  static const Encoding* named(std::string_view spelling);
  // By Windows' number. Null if unknown.
  static const Encoding* numbered(int code_page);
  // For text that nothing marks and whose sample was all ASCII.
  static const Encoding& undecided();
  // For a table that is UTF-8 but for some values, perhaps.
  static const Encoding& utf8_or(const Encoding& other);

  std::string_view name() const { return name_; }
  int code_page() const { return code_page_; }
  const char* iconv_name() const { return iconv_name_; }
  Kind kind() const { return kind_; }
  // Tells the encodings of Kind::multi_byte apart, from 0.
  size_t multi_byte_index() const;
  const Encoding& other() const { return *other_; }
  const Glyph& glyph(uint8_t byte) const { return (*glyphs_)[byte]; }
  // True if text of bytes under 0x80 means the same as in ASCII.
  bool extends_ascii() const { return extends_ascii_; }

 private:
  std::string_view name_;
  int code_page_;
  const char* iconv_name_ = "";
  Kind kind_;
  const Encoding* other_ = nullptr;
  bool extends_ascii_ = true;
  const Glyphs* glyphs_;
};

// Those that a guess chooses among. `oem` are those of DOS, and Asia's.
enum class CodePages : uint8_t { all, windows, oem };

// `content`: the text overruled the .cpg or the header.
enum class EncodingSource : uint8_t { option, cpg, header, guess, fallback, content };

struct EncodingChoice {
  const Encoding* encoding = nullptr;
  EncodingSource source = EncodingSource::fallback;
  // The table has enough text that is not ASCII for others to go by it.
  bool is_borne_out = false;

  std::string_view source_name() const;
};

// The user's choice if there is one, else the encoding of that name.
EncodingChoice option_or_default(const Encoding* option, std::string_view default_name);

}  // namespace legacy
