// The speed peer: libktoblzcheck tests the check digit of each "BLZ account" line. It makes no IBAN and writes
// nothing. The file is read in one go and the strings are reused, so that the time is the library's own.
#include <ktoblzcheck.h>

#include <cstdio>
#include <cstring>
#include <string>
#include <vector>

int main(int argc, char **argv) {
  FILE *file = argc == 3 ? std::fopen(argv[2], "rb") : nullptr;
  if (!file) {
    std::fprintf(stderr, "usage: ktoblzcheck BANKDATA ACCOUNTS\n");
    return 2;
  }
  std::fseek(file, 0, SEEK_END);
  std::vector<char> text(std::ftell(file));
  std::rewind(file);
  const char *end = text.data() + std::fread(text.data(), 1, text.size(), file);

  AccountNumberCheck checker(argv[1]);
  std::string blz, account;
  long records = 0, valid = 0;
  for (const char *line = text.data(); line < end; records++) {
    const char *stop = static_cast<const char *>(std::memchr(line, '\n', end - line));
    blz.assign(line, 8);
    account.assign(line + 9, stop);
    valid += checker.check(blz, account) == AccountNumberCheck::OK;
    line = stop + 1;
  }
  std::printf("{\"records\": %ld, \"valid\": %ld}\n", records, valid);
}
