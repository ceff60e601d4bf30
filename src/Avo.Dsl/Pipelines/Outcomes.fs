namespace Avo

open Avo.Core

/// An item of a pipeline that failed.
[<RequireQualifiedAccess>]
type FailedItem =
    {
        /// The place of the item in its list, or the number of the trial, counted from 1.
        Number: int
        /// The name of the stage that failed.
        Stage: string
        /// What that stage said.
        Message: string
    }

/// What came of many items, of which some may have failed.
[<RequireQualifiedAccess; StructuredFormatDisplay "{Text}">]
type Outcomes<'T> =
    {
        /// The results of the items that succeeded, in order.
        Results: 'T list
        /// The other items, in order.
        Failures: FailedItem list
    }

    member private this.Text =
        let all = Wording.Counted(this.Results.Length + this.Failures.Length, "item")

        let describe (stage: string, items: FailedItem list) =
            let numbers = Wording.Listed [ for item in items -> string item.Number ]
            $"{items.Length} failed in \"{stage}\" ({numbers}). The first: {items.Head.Message}"

        Wording.WithNotes(
            $"{this.Results.Length} of {all} succeeded",
            this.Failures |> List.groupBy _.Stage |> List.map describe
        )

    override this.ToString() = this.Text
