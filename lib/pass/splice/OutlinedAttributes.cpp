#include "pass/splice/OutlinedAttributes.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace motzkin {

enum class Treatment { Inherit, Omit, Unknown };

static Treatment getTreatment(StringRef Name) {
  return StringSwitch<Treatment>(Name)
      // The target and its arithmetic
      .Cases({"target-cpu", "target-features", "target-abi", "tune-cpu", "use-soft-float",
              "min-legal-vector-width", "prefer-vector-width", "vscale_range", "noimplicitfloat",
              "no-trapping-math", "less-precise-fpmad", "reciprocal-estimates", "denormal-fp-math",
              "denormal-fp-math-f32"},
             Treatment::Inherit)
      .EndsWith("-fp-math", Treatment::Inherit)
      // The frame, and hardening
      .Cases({"frame-pointer",
              "uwtable",
              "noredzone",
              "stackrealign",
              "backchain",
              "packed-stack",
              "probe-stack",
              "stack-probe-size",
              "no-stack-arg-probe",
              "ssp",
              "sspreq",
              "sspstrong",
              "stack-protector-buffer-size",
              "safestack",
              "shadowcallstack",
              "warn-stack-size",
              "speculative_load_hardening",
              "fn_ret_thunk_extern",
              "zero-call-used-regs",
              "sign-return-address",
              "sign-return-address-key",
              "branch-target-enforcement",
              "branch-protection-pauth-lr",
              "guarded-control-stack"},
             Treatment::Inherit)
      .StartsWith("ptrauth-", Treatment::Inherit)
      // Limits on optimisation and instrumentation
      .Cases({"null_pointer_is_valid", "mustprogress", "hot", "cold", "optsize", "minsize",
              "no-jump-tables", "disable-tail-calls", "trap-func-name", "no-inline-line-tables",
              "noprofile", "skipprofile", "disable_sanitizer_instrumentation", "optforfuzzing"},
             Treatment::Inherit)
      .StartsWith("no-builtin", Treatment::Inherit)
      .StartsWith("sanitize_realtime", Treatment::Omit)
      .StartsWith("sanitize_", Treatment::Inherit)
      .StartsWith("nosanitize_", Treatment::Inherit)
      // Facts about the function as a whole, and code at its entry
      .Cases({"alwaysinline",
              "inlinehint",
              "noinline",
              "nounwind",
              "nofree",
              "nosync",
              "norecurse",
              "nocallback",
              "noreturn",
              "willreturn",
              "memory",
              "nomerge",
              "nobuiltin",
              "allocsize",
              "allockind",
              "alloc-family",
              "nonlazybind",
              "nocf_check",
              "alignstack",
              "use-sample-profile",
              "profile-sample-accurate",
              "fentry-call",
              "function-instrument",
              "sample-profile-suffix-elision-policy",
              "wasm-export-name"},
             Treatment::Omit)
      .StartsWith("instrument-function-", Treatment::Omit)
      .StartsWith("patchable-function", Treatment::Omit)
      .StartsWith("xray-", Treatment::Omit)
      .Default(Treatment::Unknown);
}

static Treatment getTreatment(Attribute A) {
  return getTreatment(A.isStringAttribute() ? A.getKindAsString()
                                            : Attribute::getNameFromAttrKind(A.getKindAsEnum()));
}

bool allowsOutlining(const Function &F) {
  // Only the name keeps LLVM from turning the loops of one of these into a call to itself.
  if (is_contained<StringRef>({"memset", "memcpy", "memmove", "strlen", "wcslen"}, F.getName()))
    return false;
  return is_contained({CallingConv::C, CallingConv::Fast, CallingConv::X86_ThisCall},
                      F.getCallingConv()) &&
         !F.hasSection() && !F.hasPartition() && !F.hasGC() &&
         !F.getParent()->getModuleFlag("eh-asynch") &&
         none_of(F.getAttributes().getFnAttrs(),
                 [](Attribute A) { return getTreatment(A) == Treatment::Unknown; });
}

AttributeList getOutlinedAttributes(const Function &F) {
  AttrBuilder Inherited(F.getContext());
  for (Attribute A : F.getAttributes().getFnAttrs())
    if (getTreatment(A) == Treatment::Inherit)
      Inherited.addAttribute(A);
  Inherited.addAttribute(Attribute::NoUnwind).addAttribute(Attribute::NoInline);
  return AttributeList::get(F.getContext(), AttributeList::FunctionIndex, Inherited);
}

void avoidGathers(Function &Body) {
  if (!Body.getParent()->getTargetTriple().isX86())
    return;
  StringRef Features = Body.getFnAttribute("target-features").getValueAsString();
  Body.addFnAttr(
      "target-features",
      (Features + (Features.empty() ? "" : ",") + "+prefer-no-gather,+prefer-no-scatter").str());
}

} // namespace motzkin
