#include "decoders/formats/dbf/index/expression.h"

#include <doctest/doctest.h>

#include "decoders/base/block.h"
#include "decoders/base/testing.h"

namespace legacy::dbf {
namespace {

// One deleted record, the seventh, for expressions to work on.
class KeyedRecord {
 public:
  KeyedRecord() {
    add("NAME", 'C', Form::text, " Ann  ");
    add("PRICE", 'N', Form::real_number, " -2.50").decimals = 2;
    add("BLANKCOUNT", 'N', Form::whole_number, "   ");
    add("BORN", 'D', Form::date, "20000228");
    add("NEVER", 'D', Form::date, "        ");
    add("PAID", 'L', Form::logical, "y");
    add("QTY", 'I', Form::integer, le_bytes(int32_t{-3}));
    add("COST", 'Y', Form::currency, le64(12'500));
    add("SEEN", 'T', Form::datetime, le32(2'440'588) + le32(1999));
    add("NOTES", 'M', Form::text_memo, le32(0));
    add("UNSET", 'L', Form::logical, "T").null_bit = {static_cast<uint32_t>(record_.size() + 1), 1};
    record_ += '\1';
  }

  Operand value(std::string_view source, Habits habits = {}) {
    const Encoding& encoding = *Encoding::numbered(1252);
    const LetterCases cases(encoding);
    Evaluation evaluation{ByteView(record_), 7, habits, &cases};
    Expression expression(source, FieldNames(header_, encoding, {"customer_name"}));
    Operand result = expression.evaluate(evaluation);
    doubted_ = evaluation.doubt != nullptr;
    return result;
  }
  std::string text(std::string_view source, Habits habits = {}) {
    return value(source, habits).text;
  }
  double number(std::string_view source) { return value(source).number; }
  bool holds(std::string_view source, Habits habits = {}) {
    const Operand result = value(source, habits);
    return !result.is_null && result.number != 0;
  }
  bool is_doubted(std::string_view source) {
    value(source);
    return doubted_;
  }

 private:
  Field& add(const char* name, char type, Form form, const std::string& bytes) {
    header_.fields.push_back({name, type, form, static_cast<uint32_t>(record_.size()),
                              static_cast<uint32_t>(bytes.size())});
    record_ += bytes;
    return header_.fields.back();
  }

  Header header_;
  std::string record_ = std::string(kBlockLead, '\0') + '*';
  bool doubted_ = false;
};

TEST_CASE_FIXTURE(KeyedRecord, "an operand is its field's whole value, and 0 if blank") {
  CHECK(text("NAME") == " Ann  ");
  CHECK(number("PRICE") == -2.5);
  CHECK(number("BLANKCOUNT") == 0);
  CHECK(number("QTY") == -3);
  CHECK(number("COST") == 1.25);
  CHECK(number("BORN") == 2'451'603);
  CHECK(number("NEVER") == 0);
  CHECK(number("SEEN") == 2'440'588 * 86'400.0 + 2);
  CHECK(holds("PAID"));
}

TEST_CASE_FIXTURE(KeyedRecord, "names ignore case, and may be long, cut or after an alias") {
  CHECK(text("allt(Customer_Name)") == "Ann");
  CHECK(number("blankcounter + 1") == 1);
  CHECK(number("shop->qty + shop.qty") == -6);
}

TEST_CASE_FIXTURE(KeyedRecord, "operators bind from products down to OR, and from the left") {
  CHECK(number("1 + 2 * 3") == 7);
  CHECK(number("(1 + 2) * -3") == -9);
  CHECK(number("8 - 4 - 7 % 4 / 2") == 2.5);
  CHECK(holds(".T. .OR. .T. .AND. .F."));
  CHECK(!holds(".NOT. .F. .AND. .F."));
  CHECK(holds("!QTY>1.AND.PAID"));
}

TEST_CASE_FIXTURE(KeyedRecord, "plus joins text, and minus moves the gap to the end") {
  CHECK(text("NAME + 'a' + \"b\" + [c]") == " Ann  abc");
  CHECK(text("NAME - 'a'") == " Anna  ");
}

TEST_CASE_FIXTURE(KeyedRecord, "text is compared as far as the right side goes, unless exactly") {
  CHECK(holds("'abc' = 'ab'"));
  CHECK(holds("'ab' # 'abc'"));
  CHECK(!holds("'abc' > 'ab'"));
  CHECK(!holds("'abc' = 'ab'", {.exact = true}));
  CHECK(holds("'ab ' = 'ab'", {.exact = true}));
  CHECK(!holds("'ab ' == 'ab'"));
}

TEST_CASE_FIXTURE(KeyedRecord, "STR aligns right, rounds half away from zero and has no -0") {
  CHECK(text("STR(PRICE, 4)") == "  -3");
  CHECK(text("STR(2.675, 5, 2)") == " 2.68");
  CHECK(text("STR(-0.04, 4, 1)") == " 0.0");
  CHECK(text("STRZERO(QTY, 4)") == "-003");
}

TEST_CASE_FIXTURE(KeyedRecord, "where STR is too narrow, FoxPro drops decimals and Clipper all") {
  CHECK(text("STR(0, 3, 10)") == ".00");
  CHECK(text("STR(123.44, 5, 2)") == "123.4");
  CHECK(text("STR(123.44, 5, 2)", {.clipper = true}) == "*****");
}

TEST_CASE_FIXTURE(KeyedRecord, "text is cut by bytes from 1, trimmed of spaces, and padded") {
  CHECK(text("SUBSTR(NAME, 2, 2) + SUBSTR('abc', 3, 9) + SUBSTR('abc', 5)") == "Anc");
  CHECK(text("LEFT('abc', 2) + RIGHT('abc', 2) + RIGHT('d', 9)") == "abbcd");
  CHECK(text("LTRIM(NAME) + TRIM(NAME) + ALLTRIM(' \t ')") == "Ann   Ann\t");
  CHECK(text("PADL(12, 4, '0') + PADR('a', 2) + PADL('xyz', 2)") == "0012a xy");
}

TEST_CASE_FIXTURE(KeyedRecord, "Clipper cuts from the end too, and trims tabs on the left") {
  CHECK(text("SUBSTR('abcd', -3, 2) + SUBSTR('ef', -9) + SUBSTR('gh', 0, 1)", {.clipper = true}) ==
        "bcefg");
  CHECK(text("ALLTRIM(' \ta\t ') + LTRIM('\r\nb')", {.clipper = true}) == "a\tb");
}

TEST_CASE_FIXTURE(KeyedRecord, "UPPER and LOWER go beyond ASCII only by a national habit") {
  CHECK(text("UPPER('a\xE9') + LOWER('Z\xC9')") == "A\xE9z\xC9");
  CHECK(text("UPPER('a\xE9\xDF') + LOWER('Z\xC9')", {.national_case = true}) == "A\xC9\xDFz\xE9");
}

TEST_CASE_FIXTURE(KeyedRecord, "VAL reads the number that a text starts with, or else 0") {
  CHECK(number("VAL('  -1.5kg')") == -1.5);
  CHECK(number("VAL('x1')") == 0);
}

TEST_CASE_FIXTURE(KeyedRecord, "dates count in days, and are written as YYYYMMDD or spaces") {
  CHECK(text("DTOS(BORN + 1) + DTOC(BORN + 2, 1)") == "2000022920000301");
  CHECK(text("DTOS(NEVER)") == "        ");
  CHECK(text("DTOS(TTOD(SEEN))") == "19700101");
  CHECK(number("YEAR(BORN) * 10000 + MONTH(BORN) * 100 + DAY(BORN)") == 20'000'228);
}

TEST_CASE_FIXTURE(KeyedRecord, "BINTOC is big-endian with the top bit flipped") {
  CHECK(text("BINTOC(1)") == be_bytes(uint32_t{0x80000001}));
  CHECK(text("BINTOC(QTY, 2)") == "\x7F\xFD");
}

TEST_CASE_FIXTURE(KeyedRecord, "DELETED and RECNO tell of the record") {
  CHECK(number("IIF(DELETED(), RECNO(), 0)") == 7);
}

TEST_CASE_FIXTURE(KeyedRecord, "NULL spreads, unless the other side of AND or OR decides") {
  CHECK(value("!UNSET").is_null);
  CHECK(value("UNSET .AND. .T.").is_null);
  CHECK(holds("!(UNSET .AND. .F.)"));
  CHECK(holds("UNSET .OR. .T."));
  CHECK(holds("ISNULL(UNSET) .AND. !NVL(UNSET, .F.)"));
}

TEST_CASE_FIXTURE(KeyedRecord, "a result on which programs may differ is doubted") {
  for (const char* source : {"1 / 0", "VAL('1e3')", "NEVER + 1", "BINTOC(128, 1)", "STR(100, 2)",
                             "STR(1, 0)", "SUBSTR(NAME, -2)", "BORN - 0.5"}) {
    CHECK_MESSAGE(is_doubted(source), std::string(source));
  }
  CHECK(!is_doubted("BINTOC(127, 1) + STR(99, 2)"));
}

TEST_CASE_FIXTURE(KeyedRecord, "an expression that is not wholly understood is unsupported") {
  const std::string sources[] = {"",
                                 "NAME +",
                                 "(NAME",
                                 "NAME)",
                                 "'open",
                                 "NAME NAME",
                                 "NOBODY",
                                 "NOTES",
                                 "MINE(NAME)",
                                 "UPP(NAME)",
                                 "LEFT(NAME)",
                                 "NAME + 1",
                                 "IIF(PAID, 1, 'a')",
                                 "DTOC(BORN)",
                                 std::string(100, '(') + '1' + std::string(100, ')')};
  for (const std::string& source : sources) {
    CAPTURE(source);
    CHECK(fault_of([&] { value(source); }) == Fault::unsupported);
  }
}

}  // namespace
}  // namespace legacy::dbf
