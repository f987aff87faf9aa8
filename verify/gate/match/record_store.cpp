#include "gate/match/record_store.hpp"

#include <sqlite3.h>

#include <stdexcept>

namespace paretosum::gate {
namespace {

constexpr const char* record_schema = R"(
  PRAGMA journal_mode = OFF; PRAGMA temp_store = FILE; PRAGMA cache_size = -8000;
  CREATE TABLE records(series, position, exact, role, law, x, quantity, inputs, line, value, binary64);
  BEGIN)";

/// Calls `visit(column, member)`, with the columns counted from 0.
template <class AnyRecord, class Visit>
void for_each_member(AnyRecord& r, Visit visit) {
  int column = 0;
  const auto each = [&](auto&... members) { (visit(column++, members), ...); };
  each(r.series, r.position, r.exact, r.role, r.law, r.x, r.quantity, r.inputs, r.line, r.value, r.binary64);
}

int require_success(int status) {
  if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE) return status;
  throw std::runtime_error(std::string("cannot use a temporary file (TMPDIR names the folder): ") +
                           sqlite3_errstr(status));
}

}  // namespace

RecordStore::RecordStore() : database_(nullptr, sqlite3_close), insert_(nullptr, sqlite3_finalize) {
  sqlite3* opened = nullptr;
  const int status = sqlite3_open_v2("", &opened, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
  database_.reset(opened);
  require_success(status);
  require_success(sqlite3_exec(opened, record_schema, nullptr, nullptr, nullptr));
  insert_ = prepare("INSERT INTO records VALUES(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
}

RecordStore::Statement RecordStore::prepare(const char* sql) const {
  sqlite3_stmt* statement = nullptr;
  require_success(sqlite3_prepare_v2(database_.get(), sql, -1, &statement, nullptr));
  return {statement, sqlite3_finalize};
}

void RecordStore::add(const Record& record) {
  sqlite3_stmt* insert = insert_.get();
  for_each_member(record, [insert]<class Member>(int column, const Member& member) {
    if constexpr (std::is_same_v<Member, std::string>) {
      require_success(sqlite3_bind_text(insert, column + 1, member.c_str(), -1, nullptr));
    } else if constexpr (std::is_same_v<Member, double>) {
      sqlite3_bind_double(insert, column + 1, member);
    } else {
      sqlite3_bind_int64(insert, column + 1, static_cast<sqlite3_int64>(member));
    }
  });
  require_success(sqlite3_step(insert));
  sqlite3_reset(insert);
}

RecordStore::Cursor RecordStore::wanted() const {
  return Cursor(prepare("SELECT * FROM records WHERE role = 0 ORDER BY rowid"));
}

RecordStore::Cursor RecordStore::sorted() const {
  return Cursor(prepare("SELECT * FROM records ORDER BY series, position, exact, role, rowid"));
}

bool RecordStore::Cursor::next(Record& record) {
  // A query that has ended would start again.
  if (query_ && require_success(sqlite3_step(query_.get())) == SQLITE_DONE) query_.reset();
  if (!query_) return false;
  for_each_member(record, [query = query_.get()]<class Member>(int column, Member& member) {
    if constexpr (std::is_same_v<Member, std::string>) {
      const unsigned char* text = sqlite3_column_text(query, column);
      if (text == nullptr) throw std::bad_alloc();
      member = reinterpret_cast<const char*>(text);
    } else if constexpr (std::is_same_v<Member, double>) {
      member = sqlite3_column_double(query, column);
    } else {
      member = static_cast<Member>(sqlite3_column_int64(query, column));
    }
  });
  return true;
}

}  // namespace paretosum::gate
