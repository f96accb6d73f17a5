// What the programmer calls the things in a nest, as far as the IR or the source file tells.
#ifndef MOTZKIN_PASS_NORMALIZE_NAMES_H
#define MOTZKIN_PASS_NORMALIZE_NAMES_H

#include "pass/normalize/NormalNest.h"

namespace motzkin {

/// An identifier for the variable that counts loop \p L of the copy.
std::string getIndexName(const llvm::PHINode &Phi, const llvm::Loop &L);
std::string getDefaultIndexName(const llvm::Loop &L);

/// An identifier for a parameter, or an empty string.
std::string getParameterName(const NormalNest &Nest, AtomId Parameter);

/// The name of the array or variable at \p Base, or else a numbered one such as "array2".
std::string getArrayName(const NormalNest &Nest, llvm::Value *Base);

/// A phrase for the array or variable at \p Base, such as "array 'a'".
std::string describeArray(const NormalNest &Nest, llvm::Value *Base);

} // namespace motzkin

#endif
