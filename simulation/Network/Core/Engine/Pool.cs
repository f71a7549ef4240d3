namespace TrainNetLab;

/// <summary>Numbered slots that are reused, so that a frame can carry a number in place of an object.</summary>
internal sealed class Pool<T> where T : struct
{
    private readonly Stack<int> free = new();
    private T[] slots = new T[16];
    private int used;

    public ref T this[int slot] => ref slots[slot];

    /// <summary>A slot, which still holds what its last user left in it.</summary>
    public int Rent()
    {
        if (free.TryPop(out int slot))
            return slot;
        if (used == slots.Length)
            Array.Resize(ref slots, used * 2);
        return used++;
    }

    public void Return(int slot) => free.Push(slot);
}
