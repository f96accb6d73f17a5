// What print<motzkin> shows of a nest.
#ifndef MOTZKIN_PASS_REPORT_H
#define MOTZKIN_PASS_REPORT_H

#include "pass/model/NestModel.h"

namespace motzkin {

/// Each statement's integer system and its projections level by level, and the loops as they are.
void printModel(llvm::raw_ostream &OS, NestModel &Model);

/// A loop tree as C.
void printLoops(llvm::raw_ostream &OS, llvm::StringRef Title, NestModel &Model, const mz_plan &Plan,
                const mz_tree &Loops);

} // namespace motzkin

#endif
