// -motzkin-dump: each phase's result as text, on standard error.
#ifndef MOTZKIN_PASS_DUMP_H
#define MOTZKIN_PASS_DUMP_H

#include "pass/assume/Preconditions.h"
#include "pass/schedule/Planning.h"
#include "pass/support/Request.h"

namespace motzkin {

/// The bits of Request::Dumps for a list such as "model,plan" or "all".
llvm::Expected<unsigned> parsePhases(llvm::StringRef List);

/// Each method prints only if its phase is requested, and changes nothing.
class Dumper {
public:
  Dumper(const llvm::Loop &Root, const Request &Wanted) : Root(Root), Phases(Wanted.Dumps) {}

  bool shows(Phase Which) const { return Phases >> unsigned(Which) & 1; }

  void ir(Phase Which, const NestCopy &Copy) const;
  void normalized(const NormalNest &Nest) const;
  void model(const NormalNest &Nest, const NestModel &Model) const;
  void dependences(const NormalNest &Nest, const NestModel &Model, const Dependences &Graph) const;
  void plan(const NormalNest &Nest, const NestModel &Model, const Schedule &Chosen) const;
  void loops(const NormalNest &Nest, const NestModel &Model, const Schedule &Chosen,
             const mz_tree &Loops) const;
  void check(const NormalNest &Nest, const Preconditions &Conditions, const Schedule &Chosen) const;

private:
  void print(Phase Which, llvm::function_ref<void(llvm::raw_ostream &)> Body) const;

  const llvm::Loop &Root;
  unsigned Phases;
};

} // namespace motzkin

#endif
