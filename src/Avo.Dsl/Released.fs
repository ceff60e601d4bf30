// Released spellings that the builders have replaced. They keep working, but editors and the manual leave them out.
// Those that are functions carry the same attribute in their own modules, since compiled programs look for them there.
namespace Avo

open System.ComponentModel

/// Use tableFile { … }.
[<EditorBrowsable(EditorBrowsableState.Never)>]
type TableOptions = Avo.Formats.TableOptions

/// Use wellFile { … }.
[<EditorBrowsable(EditorBrowsableState.Never)>]
type WellOptions = Avo.Formats.WellOptions

/// Use seismicFile { … }.
[<EditorBrowsable(EditorBrowsableState.Never)>]
type SeismicOptions = Avo.Formats.SeismicOptions

/// Use walkawayFit { … }.
[<EditorBrowsable(EditorBrowsableState.Never)>]
type WalkawayOptions = Avo.Core.Inversion.WalkawayOptions

/// Use semblance { … }.
[<EditorBrowsable(EditorBrowsableState.Never)>]
type SemblanceOptions = Avo.Core.Imaging.SemblanceOptions

/// Use binning { … }.
[<EditorBrowsable(EditorBrowsableState.Never)>]
type LineOptions = Avo.Core.Imaging.LineOptions

/// Use picking { … }.
[<EditorBrowsable(EditorBrowsableState.Never)>]
type PickingOptions = Avo.Core.Imaging.PickingOptions

/// Use stripping { … }.
[<EditorBrowsable(EditorBrowsableState.Never)>]
type LayerOptions = Avo.Core.Imaging.LayerOptions

/// Use migration { … }.
[<EditorBrowsable(EditorBrowsableState.Never)>]
type MigrationOptions = Avo.Core.Imaging.MigrationOptions
