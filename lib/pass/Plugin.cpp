// The entry point: the options, the pass names, and the place in clang's pipeline.
#include "pass/Dump.h"
#include "pass/MotzkinPass.h"
#include "pass/splice/Dispatch.h"
#include "pass/splice/IdleLanes.h"
#include "pass/splice/LinkOutlined.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Plugins/PassPlugin.h"
#include "llvm/Support/CommandLine.h"

using namespace llvm;
using namespace motzkin;

namespace {

/// Refuses a bad recipe when the command line is read.
struct RecipeParser : cl::parser<std::string> {
  using parser::parser;
  bool parse(cl::Option &Option, StringRef, StringRef Text, std::string &Value) {
    mz_recipe Recipe;
    mz_recipe_error Fault;
    if (mz_recipe_parse(&Recipe, &Fault, Text.data(), Text.size()) != MZ_OK)
      return Option.error(Twine(Fault.message) + ", at column " + Twine(Fault.offset + 1) +
                          " of '" + Text + "'");
    Value = Text.str();
    return false;
  }
};

// NOLINTNEXTLINE(bugprone-throwing-static-initialization): LLVM's options register themselves.
cl::opt<std::string, false, RecipeParser> Transform(
    "motzkin-transform", cl::init("auto"), cl::value_desc("recipe"),
    cl::desc("What to do with each loop nest: auto, keep, off, or steps such as 'permute(2,1) "
             "tile(32,32)'"));

struct PhaseParser : cl::parser<unsigned> {
  using parser::parser;
  bool parse(cl::Option &Option, StringRef, StringRef Text, unsigned &Value) {
    Error Failure = parsePhases(Text).moveInto(Value);
    return Failure && Option.error(toString(std::move(Failure)));
  }
};

// NOLINTNEXTLINE(bugprone-throwing-static-initialization)
cl::list<unsigned, bool, PhaseParser> Dumps(
    "motzkin-dump", cl::value_desc("phase,..."),
    cl::desc(
        "Print the results of these phases: copy, recovered, normalized, model, dependences, plan, "
        "loops, check, ir, or all"));

// NOLINTNEXTLINE(bugprone-throwing-static-initialization)
cl::opt<bool>
    Profile("motzkin-profile",
            cl::desc("Let the program say at exit which loops ran, for how long, and why"));

// NOLINTNEXTLINE(bugprone-throwing-static-initialization)
cl::opt<uint64_t> MaxHeap("motzkin-max-heap", cl::init(uint64_t(64) << 20), cl::value_desc("bytes"),
                          cl::desc("The most that a nest may allocate; 0 forbids it"));

// NOLINTNEXTLINE(bugprone-throwing-static-initialization)
cl::opt<bool> IgnoreSizes("motzkin-ignore-sizes", cl::Hidden,
                          cl::desc("Let 'auto' plan as if every loop were long, for testing"));

// NOLINTNEXTLINE(bugprone-throwing-static-initialization)
cl::opt<bool> SmallTiles("motzkin-small-tiles", cl::Hidden,
                         cl::desc("Let 'auto' plan for tiny caches, for testing"));

// NOLINTNEXTLINE(bugprone-throwing-static-initialization)
cl::opt<bool> CountRuns("motzkin-count-runs", cl::Hidden,
                        cl::desc("Count each entry into new loops in the program's own "
                                 "'uint64_t motzkin_runs', for testing"));

/// Refuses a width that no vector has.
struct WidthParser : cl::parser<unsigned> {
  using parser::parser;
  bool parse(cl::Option &Option, StringRef Name, StringRef Text, unsigned &Value) {
    return parser::parse(Option, Name, Text, Value) ||
           ((!isPowerOf2_32(Value) || Value < 8 || Value > 64) &&
            Option.error("'" + Text + "' is not 8, 16, 32 or 64"));
  }
};

// NOLINTBEGIN(bugprone-throwing-static-initialization)
cl::opt<uint64_t> L1Bytes("motzkin-l1-bytes", cl::desc("The size of the first data cache"));
cl::opt<uint64_t> L2Bytes("motzkin-l2-bytes", cl::desc("The size of the second cache"));
cl::opt<uint64_t> L3Bytes("motzkin-l3-bytes", cl::desc("A thread's share of the last cache"));
cl::opt<unsigned, false, WidthParser> VectorBytes("motzkin-vector-bytes",
                                                  cl::desc("The width of a vector register"));
cl::opt<unsigned> VectorRegisters("motzkin-vector-registers",
                                  cl::desc("The number of vector registers"));
cl::opt<unsigned> VectorUnits("motzkin-vector-units",
                              cl::desc("The vector operations that start in a cycle"));
cl::opt<unsigned> IssueWidth("motzkin-issue-width",
                             cl::desc("The instructions that start in a cycle"));
cl::opt<unsigned> ReorderWindow("motzkin-reorder-window",
                                cl::desc("The instructions that the processor overlaps"));
cl::opt<unsigned> Candidate("motzkin-candidate", cl::Hidden,
                            cl::desc("Let 'auto' take the legal candidate of this rank, at any "
                                     "size, for measuring the cost model"));
cl::opt<bool> PreferRegisterTiles("motzkin-prefer-register-tiles", cl::Hidden,
                                  cl::desc("Let 'auto' rank register tiles first, for testing"));
// NOLINTEND(bugprone-throwing-static-initialization)

Request readOptions(raw_ostream *Report = nullptr) {
  Request Wanted{{}, false, IgnoreSizes, SmallTiles, CountRuns, Report};
  for (unsigned Phases : Dumps)
    Wanted.Dumps |= Phases;
  Wanted.Profiles = Profile;
  Wanted.MaxHeap = MaxHeap;
  Wanted.Machine = {L1Bytes,         L2Bytes,     L3Bytes,    VectorBytes,
                    VectorRegisters, VectorUnits, IssueWidth, ReorderWindow};
  Wanted.Candidate = Candidate;
  Wanted.PrefersRegisterTiles = PreferRegisterTiles;
  mz_recipe_error Unused;
  mz_recipe_parse(&Wanted.Recipe, &Unused, Transform.data(), Transform.size());
  return Wanted;
}

constexpr StringLiteral LinkOutlinedName = "motzkin-link-outlined";
constexpr StringLiteral RemoveBarriersName = "motzkin-remove-barriers";
constexpr StringLiteral AvoidIdleLanesName = "motzkin-avoid-idle-lanes";

bool parsePassName(StringRef Name, FunctionPassManager &Passes,
                   ArrayRef<PassBuilder::PipelineElement>) {
  if (Name == "motzkin" || Name == "print<motzkin>")
    Passes.addPass(MotzkinPass(readOptions(Name == "motzkin" ? nullptr : &errs())));
  else if (Name == RemoveBarriersName)
    Passes.addPass(RemoveBarriersPass());
  else if (Name == AvoidIdleLanesName)
    Passes.addPass(AvoidIdleLanesPass());
  else
    return false;
  return true;
}

bool parseModulePassName(StringRef Name, ModulePassManager &Passes,
                         ArrayRef<PassBuilder::PipelineElement>) {
  if (Name == LinkOutlinedName)
    Passes.addPass(LinkOutlinedPass());
  return Name == LinkOutlinedName;
}

void registerPassNames(PassBuilder &Builder) {
  if (PassInstrumentationCallbacks *Callbacks = Builder.getPassInstrumentationCallbacks()) {
    Callbacks->addClassToPassName(MotzkinPass::name(), "motzkin");
    Callbacks->addClassToPassName(LinkOutlinedPass::name(), LinkOutlinedName);
    Callbacks->addClassToPassName(RemoveBarriersPass::name(), RemoveBarriersName);
    Callbacks->addClassToPassName(AvoidIdleLanesPass::name(), AvoidIdleLanesName);
  }
  Builder.registerPipelineParsingCallback(parsePassName);
  Builder.registerPipelineParsingCallback(parseModulePassName);
}

/// The pass runs at the first peephole point after the inliner: accessors are inlined and their
/// temporaries gone, but LICM and GVN have not yet tied statements together with scalars.
void addToDefaultPipeline(PassBuilder &Builder) {
  struct Position {
    bool IsAtLink = false, IsAfterInliner = false;
  };
  auto Now = std::make_shared<Position>();
  Builder.registerPipelineEarlySimplificationEPCallback(
      [Now](ModulePassManager &, OptimizationLevel, ThinOrFullLTOPhase Phase) {
        Now->IsAtLink = Phase == ThinOrFullLTOPhase::ThinLTOPostLink;
      });
  Builder.registerCGSCCOptimizerLateEPCallback(
      [Now](CGSCCPassManager &, OptimizationLevel) { Now->IsAfterInliner = true; });
  Builder.registerPeepholeEPCallback([Now](FunctionPassManager &Passes, OptimizationLevel) {
    // Nests were handled at compile time, and a ThinLTO thread may be running Polly itself.
    if (std::exchange(Now->IsAfterInliner, false) && !Now->IsAtLink)
      Passes.addPass(MotzkinPass(readOptions()).inDefaultPipeline());
  });
  Builder.registerOptimizerEarlyEPCallback(
      [](ModulePassManager &Passes, OptimizationLevel, ThinOrFullLTOPhase) {
        Passes.addPass(LinkOutlinedPass());
      });
  // Under LTO the vectoriser has yet to run.
  Builder.registerOptimizerLastEPCallback([](ModulePassManager &Passes, OptimizationLevel,
                                             ThinOrFullLTOPhase Phase) {
    if (Phase == ThinOrFullLTOPhase::ThinLTOPreLink || Phase == ThinOrFullLTOPhase::FullLTOPreLink)
      return;
    Passes.addPass(createModuleToFunctionPassAdaptor(RemoveBarriersPass()));
    Passes.addPass(createModuleToFunctionPassAdaptor(AvoidIdleLanesPass()));
  });
}

} // namespace

extern "C" LLVM_ATTRIBUTE_WEAK LLVM_ATTRIBUTE_VISIBILITY_DEFAULT PassPluginLibraryInfo
llvmGetPassPluginInfo() {
  return {LLVM_PLUGIN_API_VERSION, "Motzkin", MOTZKIN_VERSION, [](PassBuilder &Builder) {
            registerPassNames(Builder);
            addToDefaultPipeline(Builder);
          }};
}
