namespace Avo.Formats;

/// <summary>How a SEG-Y file stores its samples. The values are the codes of the standard.</summary>
public enum SampleFormat
{
    /// <summary>Taken from the file.</summary>
    Detect = 0,

    /// <summary>4-byte IBM floating point.</summary>
    Ibm = 1,

    /// <summary>4-byte signed integer.</summary>
    Signed32 = 2,

    /// <summary>2-byte signed integer.</summary>
    Signed16 = 3,

    /// <summary>4-byte IEEE floating point.</summary>
    Ieee = 5,

    /// <summary>8-byte IEEE floating point.</summary>
    Ieee64 = 6,

    /// <summary>3-byte signed integer.</summary>
    Signed24 = 7,

    /// <summary>1-byte signed integer.</summary>
    Signed8 = 8,

    /// <summary>8-byte signed integer.</summary>
    Signed64 = 9,

    /// <summary>4-byte unsigned integer.</summary>
    Unsigned32 = 10,

    /// <summary>2-byte unsigned integer.</summary>
    Unsigned16 = 11,

    /// <summary>8-byte unsigned integer.</summary>
    Unsigned64 = 12,

    /// <summary>3-byte unsigned integer.</summary>
    Unsigned24 = 15,

    /// <summary>1-byte unsigned integer.</summary>
    Unsigned8 = 16,
}
