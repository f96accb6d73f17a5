#include "pass/splice/Profile.h"
#include "pass/support/Markers.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/ModuleUtils.h"

using namespace llvm;

namespace motzkin {

/// After these comes one for each Assumption.
enum Counter : unsigned { NewCalls, NewTime, OriginalCalls, OriginalTime, FirstReason };

static CallInst *call(IRBuilderBase &Builder, StringRef Name, Type *Result,
                      ArrayRef<Value *> Arguments, unsigned Fixed = UINT_MAX) {
  SmallVector<Type *, 4> Types;
  for (Value *Argument : Arguments.take_front(Fixed))
    Types.push_back(Argument->getType());
  CallInst *Call =
      Builder.CreateCall(Builder.GetInsertBlock()->getModule()->getOrInsertFunction(
                             Name, FunctionType::get(Result, Types, Fixed != UINT_MAX)),
                         Arguments);
  Call->setDoesNotThrow();
  return Call;
}

NestProfile::NestProfile(const NestCopy &Nest) {
  Function &F = *Nest.Root.getHeader()->getParent();
  Type *Table = ArrayType::get(Type::getInt64Ty(F.getContext()), FirstReason + AssumptionCount);
  Counters = new GlobalVariable(*F.getParent(), Table, false, GlobalValue::InternalLinkage,
                                Constant::getNullValue(Table), "motzkin.profile");
  Counters->setAlignment(Align(8));
  for (Instruction &I : instructions(*Nest.Copy))
    if (isMarker(I, Marker::Failed))
      Failures.push_back(&I);
  DebugLoc Start = Nest.Root.getStartLoc();
  createPrinter(Start ? (Start->getFilename() + ":" + Twine(Start.getLine())).str()
                      : (F.getParent()->getSourceFileName() + ":" + F.getName()).str());
}

/// The first line of a run replaces what the file held.
static Value *openFile(IRBuilderBase &Builder, Value *Path) {
  Module &M = *Builder.GetInsertBlock()->getModule();
  auto *IsStarted = M.getOrInsertGlobal("motzkin.profile.started", Builder.getInt8Ty());
  IsStarted->setLinkage(GlobalValue::WeakAnyLinkage);
  IsStarted->setInitializer(Builder.getInt8(0));
  Value *Appends = Builder.CreateIsNotNull(Builder.CreateLoad(Builder.getInt8Ty(), IsStarted));
  Builder.CreateStore(Builder.getInt8(1), IsStarted);
  Value *Append = Builder.CreateGlobalString("a");
  return call(Builder, "fopen", Builder.getPtrTy(),
              {Path, Builder.CreateSelect(Appends, Append, Builder.CreateGlobalString("w"))});
}

void NestProfile::createPrinter(StringRef Place) const {
  Module &M = *Counters->getParent();
  LLVMContext &Context = M.getContext();
  IRBuilder<> Builder(Context);
  Function *Printer = Function::createWithDefaultAttr(
      FunctionType::get(Builder.getVoidTy(), false), GlobalValue::InternalLinkage,
      M.getDataLayout().getProgramAddressSpace(), "motzkin.profile.print", &M);
  Builder.SetInsertPoint(BasicBlock::Create(Context, "", Printer));
  Builder.SetInsertPoint(Builder.CreateRetVoid());
  auto If = [&](Value *Condition, function_ref<void()> Then) {
    Instruction *Resume = &*Builder.GetInsertPoint();
    Builder.SetInsertPoint(SplitBlockAndInsertIfThen(Condition, Resume->getIterator(), false));
    Then();
    Builder.SetInsertPoint(Resume);
  };
  Type *Int = Builder.getInt32Ty(), *Pointer = Builder.getPtrTy();
  Value *File = Builder.CreateAlloca(Pointer), *Descriptor = Builder.CreateAlloca(Int);
  Builder.CreateStore(Constant::getNullValue(Pointer), File);
  Builder.CreateStore(Builder.getInt32(2), Descriptor);
  auto Print = [&](const Twine &Format, SmallVector<Value *, 8> Arguments) {
    Arguments.insert(Arguments.begin(), {Builder.CreateLoad(Int, Descriptor),
                                         Builder.CreateGlobalString(Format.str())});
    call(Builder, "dprintf", Int, Arguments, 2);
  };

  Value *Path = call(Builder, "getenv", Pointer, Builder.CreateGlobalString("MOTZKIN_PROFILE"));
  If(Builder.CreateIsNotNull(Path), [&] {
    If(Builder.CreateIsNotNull(Builder.CreateLoad(Builder.getInt8Ty(), Path)), [&] {
      Value *Opened = openFile(Builder, Path);
      Builder.CreateStore(Opened, File);
      If(Builder.CreateIsNull(Opened),
         [&] { Print("motzkin: cannot write the profile to %s\n", {Path}); });
      If(Builder.CreateIsNotNull(Opened),
         [&] { Builder.CreateStore(call(Builder, "fileno", Int, Opened), Descriptor); });
    });
  });
  auto Read = [&](unsigned Number) {
    return Builder.CreateLoad(Builder.getInt64Ty(),
                              Builder.CreateConstGEP1_32(Builder.getInt64Ty(), Counters, Number));
  };
  auto Milliseconds = [&](unsigned Number) {
    return Builder.CreateFMul(Builder.CreateSIToFP(Read(Number), Builder.getDoubleTy()),
                              ConstantFP::get(Builder.getDoubleTy(), 1e-6));
  };
  Print("%s: new loops %llu calls %.3f ms; original %llu calls %.3f ms",
        {Builder.CreateGlobalString(Place), Read(NewCalls), Milliseconds(NewTime),
         Read(OriginalCalls), Milliseconds(OriginalTime)});
  for (unsigned Kind = 0; Kind < AssumptionCount; ++Kind)
    If(Builder.CreateIsNotNull(Read(FirstReason + Kind)), [&] {
      Print("; " + getFailureName(Assumption(Kind)) + " %llu", {Read(FirstReason + Kind)});
    });
  Print("\n", {});
  Value *Opened = Builder.CreateLoad(Pointer, File);
  If(Builder.CreateIsNotNull(Opened), [&] { call(Builder, "fclose", Int, Opened); });
  appendToGlobalDtors(M, Printer, 65535);
}

void NestProfile::add(IRBuilderBase &Builder, Value *Counter, Value *Amount) const {
  Builder.CreateAtomicRMW(AtomicRMWInst::Add,
                          Builder.CreateGEP(Builder.getInt64Ty(), Counters, Counter), Amount,
                          Align(8), AtomicOrdering::Monotonic);
}

static Value *readClock(IRBuilderBase &Builder, AllocaInst *Time) {
  constexpr int UniversalTime = 1;
  call(Builder, "timespec_get", Builder.getInt32Ty(), {Time, Builder.getInt32(UniversalTime)});
  Type *Long = Time->getAllocatedType()->getArrayElementType();
  auto Field = [&](unsigned Number) {
    return Builder.CreateSExt(
        Builder.CreateLoad(Long, Builder.CreateConstGEP1_32(Long, Time, Number)),
        Builder.getInt64Ty());
  };
  Value *Seconds = Builder.CreateMul(Field(0), Builder.getInt64(1000000000));
  return Builder.CreateAdd(Seconds, Field(1));
}

void NestProfile::instrument(BasicBlock &Before, BasicBlock &Original, BasicBlock &NewEnd,
                             BasicBlock &OriginalEnd) const {
  Function &F = *Before.getParent();
  IRBuilder<> Builder(&F.getEntryBlock(), F.getEntryBlock().begin());
  AllocaInst *Time =
      Builder.CreateAlloca(ArrayType::get(Builder.getIntPtrTy(F.getDataLayout()), 4));
  AllocaInst *Why = Builder.CreateAlloca(Builder.getInt32Ty());
  Builder.SetInsertPoint(Before.getTerminator());
  Value *Start = readClock(Builder, Time), *Stride = Builder.getInt32(unsigned(Assumption::Stride));
  Builder.CreateStore(Stride, Why);

  // Of several versions, the one with the right strides gives the reason.
  for (Instruction *Failure : Failures) {
    Builder.SetInsertPoint(Failure);
    Value *Earlier = Builder.CreateLoad(Builder.getInt32Ty(), Why);
    Builder.CreateStore(Builder.CreateSelect(Builder.CreateICmpEQ(Earlier, Stride),
                                             Failure->getOperand(0), Earlier),
                        Why);
    Failure->eraseFromParent();
  }
  Value *One = Builder.getInt64(1);
  Builder.SetInsertPoint(Original.getTerminator());
  add(Builder, Builder.getInt32(OriginalCalls), One);
  add(Builder,
      Builder.CreateAdd(Builder.CreateLoad(Builder.getInt32Ty(), Why),
                        Builder.getInt32(FirstReason)),
      One);
  Builder.SetInsertPoint(OriginalEnd.getTerminator());
  add(Builder, Builder.getInt32(OriginalTime), Builder.CreateSub(readClock(Builder, Time), Start));
  Builder.SetInsertPoint(NewEnd.getTerminator());
  add(Builder, Builder.getInt32(NewCalls), One);
  add(Builder, Builder.getInt32(NewTime), Builder.CreateSub(readClock(Builder, Time), Start));
  F.removeFnAttr(Attribute::Memory);
  F.removeFnAttr(Attribute::NoSync);
}

} // namespace motzkin
