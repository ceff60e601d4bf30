namespace Avo.Core;

/// <summary>
/// Input that cannot be used. The message is for the user: what was found, what is needed, what to try.
/// </summary>
public class AvoException : Exception
{
    /// <summary>An error with the given message.</summary>
    public AvoException(string message)
        : base(message) { }

    /// <summary>An error with the given message and its cause.</summary>
    public AvoException(string message, Exception innerException)
        : base(message, innerException) { }

    /// <summary>An error whose numbers read the same under any locale.</summary>
    public AvoException(InvariantText message)
        : base(message.ToString()) { }
}
