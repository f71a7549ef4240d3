namespace TrainNetLab;

/// <summary>A tap that is also told of each frame that a port drops. One that is lost on its link has just been told of as sent.</summary>
internal interface IDropTap : IFrameTap
{
    void Dropped(in Frame frame, DropCause cause);
}
