// The speed peer. libktoblzcheck tests check digits, and makes no IBAN.
//   BANKDATA ACCOUNTS             tests "BLZ account" lines and writes nothing: the library's own speed
//   BANKDATA IBANHIN fixed|csv OUT  reads our input, and writes each line with its verdict, synced to disk
#include <ktoblzcheck.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>
#include <string>

static const char *afterSemicolons(const char *text, int count) {
  while (count-- > 0) text = std::strchr(text, ';') + 1;
  return text;
}

int main(int argc, char **argv) {
  FILE *in = argc == 3 || argc == 5 ? std::fopen(argv[2], "rb") : nullptr;
  FILE *out = argc == 5 ? std::fopen(argv[4], "wb") : nullptr;
  if (!in || (argc == 5 && !out)) return 2;
  static char inBuffer[1 << 18], outBuffer[1 << 18];
  std::setvbuf(in, inBuffer, _IOFBF, sizeof inBuffer);
  if (out) std::setvbuf(out, outBuffer, _IOFBF, sizeof outBuffer);
  const bool fixed = out && std::strcmp(argv[3], "fixed") == 0;

  AccountNumberCheck checker(argv[1]);
  std::string blz, account;
  long records = 0, valid = 0;
  char *line = nullptr;
  size_t capacity = 0;
  for (ssize_t length; (length = getline(&line, &capacity, in)) > 0; records++) {
    const char *start = fixed ? line + 52 : out ? afterSemicolons(line, 5) : line;
    blz.assign(start, 8);
    if (fixed) account.assign(start + 8, 10);
    else account.assign(start + 9, std::strchr(start + 9, out ? ';' : '\n'));
    const auto verdict = checker.check(blz, account);
    valid += verdict == AccountNumberCheck::OK;
    if (!out) continue;
    line[length - 3] = '0' + verdict;
    std::fwrite(line, 1, length, out);
  }
  if (out && (std::fflush(out) != 0 || fsync(fileno(out)) != 0)) return 1;
  std::printf("{\"records\": %ld, \"valid\": %ld}\n", records, valid);
}
