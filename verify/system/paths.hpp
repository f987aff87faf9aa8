#pragma once

#include <optional>
#include <string>
#include <vector>

namespace paretosum::io {

/// Where symbolic links lead. The file there need not exist. It stops at a descriptor's name, such as
/// /dev/fd/3.
std::string behind_links(const std::string& path);

/// The number that `path` names, as /dev/stdout, /dev/fd/3 and /proc/self/fd/3 do, also through links.
std::optional<int> descriptor_named(const std::string& path);

/// Whether `path` is `-`, a descriptor, a pipe or a device, which can be neither read twice nor replaced.
bool is_stream(const std::string& path);

bool is_same_file(const std::string& a, const std::string& b);

/// Puts on the disk the names in the folder that holds `path`, where the file system can.
void sync_folder_of(const std::string& path);

/// Throws InputError if an output is the same file as an input or as another output, under whatever name.
/// `-` is standard output or input, and an empty path is no file.
void refuse_overwriting(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);

}  // namespace paretosum::io
