//! The names of note types, which each owner assigns for itself.

use ipg_grammars::elf::FileType;

use crate::file::Elf;
use crate::machines::em;
use crate::names::{Name, Table, table};

/// NetBSD's core notes from here on are numbered as the machine's `ptrace` requests.
const NETBSD_FIRST_MACHINE: u32 = 32;

pub fn name(elf: &Elf, owner: &[u8], kind: u32) -> Name {
    let common = if elf.header.e_type() == FileType::CORE { CORE } else { OBJECT };
    let known = match owner {
        _ if owner.starts_with(b"GNU") => GNU.get(kind),
        _ if owner.starts_with(b"AMDGPU") => AMDGPU.get(kind),
        _ if owner.starts_with(b"stapsdt") => SYSTEMTAP.get(kind),
        _ if owner.starts_with(b"FreeBSD") => FREEBSD.get(kind).or(common.get(kind)),
        _ if owner.starts_with(b"OpenBSD") => OPENBSD.get(kind).or(common.get(kind)),
        _ if owner.starts_with(b"NetBSD-CORE") => match kind.checked_sub(NETBSD_FIRST_MACHINE) {
            Some(request) => return netbsd_request(elf.machine(), request),
            None => NETBSD_CORE.get(kind),
        },
        _ => common.get(kind),
    };
    known.map_or_else(|| unknown(kind).into(), Name::from)
}

pub fn unknown(kind: u32) -> String {
    format!("Unknown note type: ({kind:#010x})")
}

fn netbsd_request(machine: u16, request: u32) -> Name {
    let get_registers = match machine {
        em::ALPHA | em::OLD_ALPHA | em::SPARC | em::SPARC32PLUS | em::SPARCV9 => 0,
        em::SH => 3,
        _ => 1,
    };
    match request {
        _ if request == get_registers => "PT_GETREGS (reg structure)".into(),
        _ if request == get_registers + 2 => "PT_GETFPREGS (fpreg structure)".into(),
        1 if machine == em::SH => "PT___GETREGS40 (old reg structure)".into(),
        _ => format!("PT_FIRSTMACH+{}", request.cast_signed()).into(),
    }
}

const OBJECT: Table = table![
    (1, "NT_VERSION (version)"),
    (2, "NT_ARCH (architecture)"),
    (4, "GO BUILDID"),
    (256, "OPEN"),
    (257, "func"),
    (0xcafe_1a7e, "FDO_PACKAGING_METADATA"),
];

const GNU: Table = table![
    (1, "NT_GNU_ABI_TAG (ABI version tag)"),
    (2, "NT_GNU_HWCAP (DSO-supplied software HWCAP info)"),
    (3, "NT_GNU_BUILD_ID (unique build ID bitstring)"),
    (4, "NT_GNU_GOLD_VERSION (gold version)"),
    (5, "NT_GNU_PROPERTY_TYPE_0"),
    (256, "NT_GNU_BUILD_ATTRIBUTE_OPEN"),
    (257, "NT_GNU_BUILD_ATTRIBUTE_FUNC"),
];

const AMDGPU: Table = table![(32, "NT_AMDGPU_METADATA (code object metadata)")];

const SYSTEMTAP: Table = table![(3, "NT_STAPSDT (SystemTap probe descriptors)")];

const FREEBSD: Table = table![
    (7, "NT_THRMISC (thrmisc structure)"),
    (8, "NT_PROCSTAT_PROC (proc data)"),
    (9, "NT_PROCSTAT_FILES (files data)"),
    (10, "NT_PROCSTAT_VMMAP (vmmap data)"),
    (11, "NT_PROCSTAT_GROUPS (groups data)"),
    (12, "NT_PROCSTAT_UMASK (umask data)"),
    (13, "NT_PROCSTAT_RLIMIT (rlimit data)"),
    (14, "NT_PROCSTAT_OSREL (osreldate data)"),
    (15, "NT_PROCSTAT_PSSTRINGS (ps_strings data)"),
    (16, "NT_PROCSTAT_AUXV (auxv data)"),
    (17, "NT_PTLWPINFO (ptrace_lwpinfo structure)"),
    (512, "NT_X86_SEGBASES (x86 segment base registers)"),
];

const OPENBSD: Table = table![
    (10, "OpenBSD procinfo structure"),
    (11, "OpenBSD ELF auxiliary vector data"),
    (20, "OpenBSD regular registers"),
    (21, "OpenBSD floating point registers"),
    (23, "OpenBSD window cookie"),
];

const NETBSD_CORE: Table = table![
    (1, "NetBSD procinfo structure"),
    (2, "NetBSD ELF auxiliary vector data"),
    (24, "PT_LWPSTATUS (ptrace_lwpstatus structure)"),
];

const CORE: Table = table![
    (1, "NT_PRSTATUS (prstatus structure)"),
    (2, "NT_FPREGSET (floating point registers)"),
    (3, "NT_PRPSINFO (prpsinfo structure)"),
    (4, "NT_TASKSTRUCT (task structure)"),
    (6, "NT_AUXV (auxiliary vector)"),
    (10, "NT_PSTATUS (pstatus structure)"),
    (12, "NT_FPREGS (floating point registers)"),
    (13, "NT_PSINFO (psinfo structure)"),
    (16, "NT_LWPSTATUS (lwpstatus_t structure)"),
    (17, "NT_LWPSINFO (lwpsinfo_t structure)"),
    (18, "NT_WIN32PSTATUS (win32_pstatus structure)"),
    (256, "NT_PPC_VMX (ppc Altivec registers)"),
    (258, "NT_PPC_VSX (ppc VSX registers)"),
    (259, "NT_PPC_TAR (ppc TAR register)"),
    (260, "NT_PPC_PPR (ppc PPR register)"),
    (261, "NT_PPC_DSCR (ppc DSCR register)"),
    (262, "NT_PPC_EBB (ppc EBB registers)"),
    (263, "NT_PPC_PMU (ppc PMU registers)"),
    (264, "NT_PPC_TM_CGPR (ppc checkpointed GPR registers)"),
    (265, "NT_PPC_TM_CFPR (ppc checkpointed floating point registers)"),
    (266, "NT_PPC_TM_CVMX (ppc checkpointed Altivec registers)"),
    (267, "NT_PPC_TM_CVSX (ppc checkpointed VSX registers)"),
    (268, "NT_PPC_TM_SPR (ppc TM special purpose registers)"),
    (269, "NT_PPC_TM_CTAR (ppc checkpointed TAR register)"),
    (270, "NT_PPC_TM_CPPR (ppc checkpointed PPR register)"),
    (271, "NT_PPC_TM_CDSCR (ppc checkpointed DSCR register)"),
    (512, "NT_386_TLS (x86 TLS information)"),
    (513, "NT_386_IOPERM (x86 I/O permissions)"),
    (514, "NT_X86_XSTATE (x86 XSAVE extended state)"),
    (515, "NT_X86_CET (x86 CET state)"),
    (768, "NT_S390_HIGH_GPRS (s390 upper register halves)"),
    (769, "NT_S390_TIMER (s390 timer register)"),
    (770, "NT_S390_TODCMP (s390 TOD comparator register)"),
    (771, "NT_S390_TODPREG (s390 TOD programmable register)"),
    (772, "NT_S390_CTRS (s390 control registers)"),
    (773, "NT_S390_PREFIX (s390 prefix register)"),
    (774, "NT_S390_LAST_BREAK (s390 last breaking event address)"),
    (775, "NT_S390_SYSTEM_CALL (s390 system call restart data)"),
    (776, "NT_S390_TDB (s390 transaction diagnostic block)"),
    (777, "NT_S390_VXRS_LOW (s390 vector registers 0-15 upper half)"),
    (778, "NT_S390_VXRS_HIGH (s390 vector registers 16-31)"),
    (779, "NT_S390_GS_CB (s390 guarded-storage registers)"),
    (780, "NT_S390_GS_BC (s390 guarded-storage broadcast control)"),
    (1024, "NT_ARM_VFP (arm VFP registers)"),
    (1025, "NT_ARM_TLS (AArch TLS registers)"),
    (1026, "NT_ARM_HW_BREAK (AArch hardware breakpoint registers)"),
    (1027, "NT_ARM_HW_WATCH (AArch hardware watchpoint registers)"),
    (1028, "NT_ARM_SYSTEM_CALL (AArch system call number)"),
    (1029, "NT_ARM_SVE (AArch SVE registers)"),
    (1030, "NT_ARM_PAC_MASK (AArch pointer authentication code masks)"),
    (1031, "NT_ARM_PACA_KEYS (ARM pointer authentication address keys)"),
    (1032, "NT_ARM_PACG_KEYS (ARM pointer authentication generic keys)"),
    (1033, "NT_ARM_TAGGED_ADDR_CTRL (AArch tagged address control)"),
    (1034, "NT_ARM_PAC_ENABLED_KEYS (AArch64 pointer authentication enabled keys)"),
    (1536, "NT_ARC_V2 (ARC HS accumulator/extra registers)"),
    (2304, "NT_RISCV_CSR (RISC-V control and status registers)"),
    (0x4649_4c45, "NT_FILE (mapped files)"),
    (0x46e6_2b7f, "NT_PRXFPREG (user_xfpregs structure)"),
    (0x5349_4749, "NT_SIGINFO (siginfo_t data)"),
    (0xff00_0000, "NT_GDB_TDESC (GDB XML target description)"),
];
