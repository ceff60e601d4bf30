/// The record of what a clone's avo command was built from. The command checks it, and build.fsx writes it.
module AvoTasks.Stamp

open System
open System.IO

/// Where the stamp of a clone lies.
let path (root: string) : string = Path.Combine(root, "artifacts", "lib", "avo-built-from.txt")

/// Names, sizes and times of the sources, so that a deleted or restored file counts as a change too.
let ofSources (root: string) : string =
    let lines = ResizeArray<string>()

    let add (folder: string) (pattern: string) (depth: SearchOption) : unit =
        for file in DirectoryInfo(Path.Combine(root, folder)).GetFiles(pattern, depth) do
            if file.Name <> "packages.lock.json" && file.Directory.Name <> "gallery" then
                let name = Path.GetRelativePath(root, file.FullName)
                lines.Add(String.Join(' ', name, file.Length, file.LastWriteTimeUtc.Ticks))

    add "" "Directory.*" SearchOption.TopDirectoryOnly
    add "src" "*" SearchOption.AllDirectories
    add "scripts" "*.fsx" SearchOption.AllDirectories
    lines.Sort StringComparer.Ordinal
    String.Join('\n', lines)

/// Whether the command was built from the sources as they now are.
let isFresh (root: string) : bool =
    try
        File.ReadAllText(path root) = ofSources root
    with :? IOException ->
        false
