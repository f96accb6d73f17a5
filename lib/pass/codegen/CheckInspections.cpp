// The part of CheckEmitter that loops over tables of rows and index arrays.
#include "pass/codegen/BoundRanges.h"
#include "pass/codegen/RuntimeCheck.h"
#include "pass/codegen/SortedRanges.h"
#include "pass/normalize/Parameters.h"
#include "pass/support/Decline.h"

using namespace llvm;

namespace motzkin {

Error CheckEmitter::emitNodes(const mz_node *Node, AllocaInst *Holds,
                              function_ref<Error()> AtPosition) {
  Error Failed = Error::success();
  auto Emit = [&](const mz_node *Inner) {
    Failed = joinErrors(std::move(Failed), emitNodes(Inner, Holds, AtPosition));
  };
  for (; Node; Node = Node->next)
    switch (Node->kind) {
    case MZ_NODE_FOR: {
      AllocaInst *Next = Control.createVariable(Control.evaluate(*Node->lower));
      Value *Last = Control.evaluate(*Node->upper), *&Index = Control.Variables[Node->variable];
      Control.emitWhile(
          [&] {
            Value *IsInside = Builder.CreateICmpSLE(Index = Control.read(Next), Last);
            return Builder.CreateAnd(IsInside, Control.read(Holds));
          },
          [&] {
            Builder.CreateStore(Builder.CreateAdd(Index, Builder.getInt64(Node->stride)), Next);
            Emit(Node->body);
          });
      break;
    }
    case MZ_NODE_LET:
      Control.Variables[Node->variable] = Control.evaluate(*Node->lower);
      Emit(Node->body);
      break;
    case MZ_NODE_IF:
      Control.emitIf(
          Control.evaluate(*Node->condition), [&] { Emit(Node->body); },
          [&] { Emit(Node->otherwise); });
      break;
    case MZ_NODE_CALL:
      Control.emitIf(Control.read(Holds), [&] {
        Position.clear();
        for (const mz_expr *Argument : ArrayRef(Node->arguments, Node->argument_count))
          Position.push_back(Control.evaluate(*Argument));
        SmallPtrSet<const isl_ast_expr *, 8> Before = Tested;
        Passes = Builder.getTrue();
        Failed = joinErrors(std::move(Failed), AtPosition());
        Builder.CreateStore(Passes, Holds);
        Tested = Before;
      });
      break;
    }
  return Failed;
}

/// Stops at the first position at which a test fails.
Error CheckEmitter::inspect(const Inspection &Loop, function_ref<Error()> AtPosition) {
  Owned<mz_schedule, mz_schedule_clear> InOrder;
  mz_schedule_init(&InOrder, Loop.Positions.parameters, Loop.Positions.dimensions);
  mz_statement Statement{Loop.Positions, InOrder};
  Tree Loops;
  mz_scan_options Compact{0, 1};
  if (Error E = check(mz_scan(&Loops, &Statement, 1, nullptr, &Compact), "its run-time check"))
    return E;
  if (findParameterLimit(Loops, getParameterBits(Nest)).value_or(0) < ParameterLimit)
    return decline(Reason::Overflow, "the bounds of its check could overflow 64 bits");

  AllocaInst *Holds = Control.createVariable(Passes);
  Control.Variables.assign(Loops.variables, nullptr);
  Error Failed = Error::success();
  // The bounds are proved only for parameters that are in range.
  Control.emitIf(Passes, [&] {
    Failed = joinErrors(std::move(Failed), emitNodes(Loops.root, Holds, AtPosition));
  });
  Passes = Control.read(Holds);
  return Failed;
}

/// Each test makes its lookups only if those before it have passed.
Error CheckEmitter::requireInTurn(ArrayRef<Test> Tests) {
  for (const Test &Own : Tests) {
    AllocaInst *Holds = Control.createVariable(Passes);
    Error Failed = Error::success();
    Control.emitIf(std::exchange(Passes, Builder.getTrue()), [&] {
      Failed = joinErrors(std::move(Failed), require(Own));
      Builder.CreateStore(Passes, Holds);
    });
    if (Failed)
      return Failed;
    Passes = Control.read(Holds);
  }
  return Error::success();
}

Error CheckEmitter::forEachRange(const Overlaps::Suspect &Array,
                                 function_ref<Error(Bytes)> Action) {
  for (const Inspection &Part : Array.Parts)
    if (Error E = inspect(Part, [&] {
          Expected<Bytes> Own = Part.Touched ? evaluate(*Part.Touched)
                                             : Bytes{Builder.getInt64(0), Builder.getInt64(0)};
          return Own ? Action(*Own) : Own.takeError();
        }))
      return E;
  return Error::success();
}

Expected<Bytes> CheckEmitter::findHull(const Overlaps::Suspect &Array) {
  AllocaInst *Start = Control.createVariable(Builder.getInt64(INT64_MAX)),
             *End = Control.createVariable(Builder.getInt64(INT64_MIN));
  if (Error E = forEachRange(Array, [&](Bytes Part) {
        Builder.CreateStore(
            Builder.CreateBinaryIntrinsic(Intrinsic::smin, Control.read(Start), Part.Start), Start);
        Builder.CreateStore(
            Builder.CreateBinaryIntrinsic(Intrinsic::smax, Control.read(End), Part.End), End);
        return Error::success();
      }))
    return E;
  return Bytes{Control.read(Start), Control.read(End)};
}

Error CheckEmitter::requireRowsApart(ArrayRef<Bytes> Ranges) {
  const Overlaps &Arrays = Conditions.Arrays;
  auto ForEachRange = [&](bool AreWritten, function_ref<void(Bytes)> Action) -> Error {
    for (unsigned Number : Arrays.AroundRows) {
      const Overlaps::Suspect &Array = Arrays.Suspects[Number];
      if (Array.IsWritten != AreWritten)
        continue;
      if (Array.HasRows) {
        if (Error E = forEachRange(Array, [&](Bytes Row) { return Action(Row), Error::success(); }))
          return E;
        continue;
      }
      AllocaInst *Holds = Control.createVariable(Passes);
      Control.emitIf(std::exchange(Passes, Builder.getTrue()), [&] {
        Action(Ranges[Number]);
        Builder.CreateStore(Passes, Holds);
      });
      Passes = Control.read(Holds);
    }
    return Error::success();
  };

  AllocaInst *Count = Control.createVariable(Builder.getInt64(0));
  auto CountOne = [&] {
    Value *Next = Builder.CreateAdd(Control.read(Count), Builder.getInt64(1));
    Builder.CreateStore(Next, Count);
    require(Builder.CreateICmpULE(Next, Builder.getInt64(SortedRanges::getCapacity(Nest, MaxHeap))),
            Assumption::Memory);
    return Error::success();
  };
  for (unsigned Number : Arrays.AroundRows)
    if (const Overlaps::Suspect &Array = Arrays.Suspects[Number]; Array.IsWritten)
      if (Error E = Array.HasRows ? inspect(Array.Parts.front(), CountOne) : CountOne())
        return E;

  SortedRanges Written(Nest, Control, Builder, Control.read(Count), MaxHeap);
  UsesHeap = Written.usesHeap();
  require(Written.hasRoom(), Assumption::Memory);
  if (Error E = ForEachRange(/*AreWritten=*/true, [&](Bytes Own) { Written.add(Own); }))
    return E;
  require(Written.sort(), Assumption::Overlap);
  if (Error E = ForEachRange(/*AreWritten=*/false,
                             [&](Bytes Own) { require(Written.misses(Own), Assumption::Overlap); }))
    return E;
  Written.release();
  return Error::success();
}

} // namespace motzkin
