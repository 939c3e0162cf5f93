//! What Linux says about the memory of a process. Elsewhere these files do not exist.

use std::path::Path;

/// Gives the text of a file.
type Reader<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// The least of the machine's memory, the limit of the address space, and those of the process's
/// control groups. Swap does not count, since an analysis touches all its memory in each iteration.
///
/// The allocator has `reserved` some addresses that it may never use, but at most half.
pub(super) fn limit(read: Reader, reserved: u64) -> Option<u64> {
    let number_after = |file: &str, label: &str| -> Option<u64> {
        read(Path::new(file))?.split_once(label)?.1.split_whitespace().next()?.parse().ok()
    };
    let physical = number_after("/proc/meminfo", "MemTotal:").map(|size| size.saturating_mul(1024));
    let addresses = number_after("/proc/self/limits", "Max address space");
    let addresses = addresses.map(|all| all - reserved.min(all / 2));
    [physical, addresses, control_groups(read)].into_iter().flatten().min()
}

/// A group is bound by all its ancestors too. In a container only the root may be visible.
fn control_groups(read: Reader) -> Option<u64> {
    let of_line = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("/sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        groups
            .filter_map(|at| read(&Path::new(root).join(at).join(file))?.trim().parse().ok())
            .min()
    };
    read(Path::new("/proc/self/cgroup"))?.lines().filter_map(of_line).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit_among(files: &[(&str, &str)]) -> Option<u64> {
        limit(&|path| Some(files.iter().find(|file| Path::new(file.0) == path)?.1.into()), 500)
    }

    #[test]
    fn the_tightest_limit_counts() {
        let machine = ("/proc/meminfo", "MemTotal:       8000 kB\nMemFree: 10 kB\n");
        let unlimited = ("/proc/self/limits", "Max address space  unlimited  unlimited  bytes\n");
        assert_eq!(limit_among(&[]), None);
        assert_eq!(limit_among(&[machine, unlimited]), Some(8_192_000));
        let limited = ("/proc/self/limits", "Max address space  7000  unlimited  bytes\n");
        assert_eq!(limit_among(&[machine, limited]), Some(6500));
        let second_version = [
            machine,
            ("/proc/self/cgroup", "0::/slurm/job\n"),
            ("/sys/fs/cgroup/slurm/job/memory.max", "max\n"),
            ("/sys/fs/cgroup/slurm/memory.max", "5000\n"),
        ];
        assert_eq!(limit_among(&second_version), Some(5000));
        let container = [
            machine,
            ("/proc/self/cgroup", "5:cpu:/other\n4:memory:/docker/abc\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "6000\n"),
        ];
        assert_eq!(limit_among(&container), Some(6000));
    }
}
