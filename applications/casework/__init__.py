"""What every step of a case needs: its status and history, deadlines, notices and owners."""
