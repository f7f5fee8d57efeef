#include "ext/frontends/migration/dialect.h"

#include "ext/frontends/support/text.h"

namespace frontend {

std::string Dialect::quoted(std::string_view name) const { return enclosed(name, '"'); }

std::string Dialect::text_literal(std::string_view text) const { return enclosed(text, '\''); }

std::string Dialect::bytes_of_real(double number) const { return legacy::be_bytes(number); }

}  // namespace frontend
