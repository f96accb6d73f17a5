// What print<motzkin> shows of a nest.
#ifndef MOTZKIN_PASS_REPORT_H
#define MOTZKIN_PASS_REPORT_H

#include "pass/model/NestModel.h"

namespace motzkin {

/// Each statement's integer system and its projections level by level, and the loops as they are.
void printModel(llvm::raw_ostream &OS, const NormalNest &Nest, const NestModel &Model);

/// A loop tree as C, bare or under a title.
void printTree(llvm::raw_ostream &OS, int Indent, const NormalNest &Nest, const NestModel &Model,
               const mz_plan &Plan, const mz_tree &Loops);
void printLoops(llvm::raw_ostream &OS, llvm::StringRef Title, const NormalNest &Nest,
                const NestModel &Model, const mz_plan &Plan, const mz_tree &Loops);

/// A phrase such as "nest in 'f' at line 3".
std::string nameNest(const llvm::Loop &Root);

} // namespace motzkin

#endif
